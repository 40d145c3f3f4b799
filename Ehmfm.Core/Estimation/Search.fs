namespace Ehmfm.Core

[<NoComparison; NoEquality>]
type internal SearchSettings =
    {
        Chain: Chain
        /// For each state.
        Factors: int[]
        Algorithm: Algorithm
        Stopping: Stopping
        /// The kinds of start, used in turn.
        Partitions: Partition[]
        Starts: int
        Seed: int
    }

/// Told how a search is going, from any of its threads.
type internal ISearchObserver =
    /// A round of this many runs begins.
    abstract Round: runs: int -> unit
    /// An iteration has reached this log-likelihood, in the engine's units.
    abstract Iteration: logLikelihood: float -> unit
    /// A run has finished its part in the round.
    abstract RunFinished: unit -> unit

/// Several starts, raced: all run briefly, the better half run longer, and the best few run to convergence.
module internal Search =
    /// The iterations that a run has made by the end of each round, and how many runs take part.
    let private rounds (starts: int) : (int * int) list =
        let converge = System.Int32.MaxValue

        if starts <= 4 then
            [ converge, starts ]
        else
            [ 12, starts; 40, max 4 (starts / 2); converge, max 4 (starts / 6) ]

    let private launch (settings: SearchSettings) (index: int) (desk: Desk) : Run =
        let engine = desk.Engine Covariances.statistic

        settings.Partitions[index % settings.Partitions.Length]
        |> Partitions.draw desk.Machine (RandomStream.create settings.Seed index) engine.Panel settings.Chain.States
        |> Start.fromStates engine settings.Factors
        |> Run.start settings.Algorithm (desk.Engine settings.Algorithm.Statistic)

    /// Continues a run until it has made this many iterations, or stops.
    let advance (settings: SearchSettings) (observer: ISearchObserver) (iterations: int) (desk: Desk) (run: Run) : Run =
        let engine = desk.Engine settings.Algorithm.Statistic

        let observe (current: Run) : unit =
            observer.Iteration current.LogLikelihood

        let result =
            Run.advance settings.Algorithm settings.Stopping engine observe iterations run

        observer.RunFinished()
        result

    /// The finalists, the best first, and the number of starts that failed.
    let race (settings: SearchSettings) (observer: ISearchObserver) (workbench: Workbench) : Run[] * int =
        let mutable field = Array.init settings.Starts (launch settings)
        let mutable ranked = [||]
        let mutable failed = 0

        for iterations, places in rounds settings.Starts do
            let entrants = Array.truncate places field
            observer.Round entrants.Length

            let results =
                workbench.RunAll(
                    entrants
                    |> Array.map (fun run desk -> advance settings observer iterations desk (run desk))
                )

            // List.sortBy is stable, so a tie goes to the earlier start.
            ranked <-
                results
                |> Array.choose id
                |> List.ofArray
                |> List.sortBy (fun run -> -run.LogLikelihood)
                |> Array.ofList

            failed <- failed + results.Length - ranked.Length
            field <- ranked |> Array.map (fun run _ -> run)

        ranked, failed
