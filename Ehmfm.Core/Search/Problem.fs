namespace Ehmfm.Core

open System
open System.Collections.Concurrent
open System.Threading

/// One panel in the engine's units, on which models of any shape are sought.
[<Sealed>]
type internal Problem(dynamics: IDynamics, sequences: Sequences) =
    let scaling = Scaling.standardize dynamics.Continuous sequences
    let isLarge = sequences.Rows > Problem.SearchRows

    let courseOn (rows: Sequences) : Course =
        new Course(dynamics, new TiledPanel(rows, scaling, dynamics.Continuous))

    let whole = courseOn sequences
    let sample = lazy (courseOn (Sequences.sample Problem.SearchRows sequences))
    let divisions = ConcurrentDictionary<ICrew, Lazy<Division>>()
    let dividedClimbs = ref 0

    /// A run whose E-steps the crew makes. One fit's climbs follow each other, so the journal knows them by their numbers.
    let climbDivided
        (crew: ICrew)
        (settings: SearchSettings)
        (observer: ISearchObserver)
        (start: Parameters)
        (desk: Desk)
        : Outcome =
        let machine, algorithm = desk.Machine, settings.Algorithm

        let division =
            divisions.GetOrAdd(crew, lazy (new Division(crew, whole.Panel, machine.Cancellation)))

        let engine =
            division.Value.Share(
                desk.Engine algorithm.Statistic,
                Array.max settings.Factors,
                algorithm.GathersCovariances
            )

        Stretches.climb
            (Journal.section "climb" (Interlocked.Increment &dividedClimbs.contents) machine.Journal)
            (Run.start algorithm engine)
            (Leg.iterate settings observer engine)
            start

    /// On a larger panel the starts are raced on a sample of this many rows, and only the winner sees them all.
    static member SearchRows: int = 50_000

    member _.Scaling = scaling
    member _.Dynamics = dynamics
    member _.Sequences = sequences

    /// BIC's n.
    member _.ObservedRows =
        Dense.sum sequences.Rows (fun row -> float (min 1 (Sequences.observedCells sequences row)))

    /// Works on the whole panel with all of the machine's threads.
    member _.AtDesk(machine: Machine, settings: SearchSettings, task: Desk -> 'Result) : 'Result =
        use workbench = Leg.workbench machine dynamics settings false whole.Panel
        workbench.Run task

    /// One run from one start, to the user's tolerance.
    member _.Climb(machine: Machine, settings: SearchSettings, observer: ISearchObserver, start: Parameters) : Outcome =
        use workbench = Leg.workbench machine dynamics settings false whole.Panel
        let told = Observer.adapt scaling.LogJacobian true observer
        let leg = { Origin = Given start; Pause = None }

        match machine.Crew with
        // Random intercepts carry a number for each row and state from pass to pass, which would cost more to send than to use.
        | Some _ when isLarge && settings.RandomIntercepts ->
            Outcome.ofRun Outcome.oneStart (workbench.Run(Leg.climb settings told leg))
        | Some crew when isLarge -> workbench.Run(climbDivided crew settings told start)
        | _ -> Outcome.ofRun Outcome.oneStart (whole.Climb(workbench, settings, told, leg))

    /// The outcome's run, continued to the settings' tolerance within what is left of its iterations.
    member this.Continue
        (machine: Machine, settings: SearchSettings, observer: ISearchObserver, outcome: Outcome)
        : Outcome =
        let left =
            { settings.Stopping with
                MaxIterations = settings.Stopping.MaxIterations - outcome.Trace.Length
            }

        if left.MaxIterations <= 0 then
            outcome
        else
            let rest =
                this.Climb(machine, { settings with Stopping = left }, observer, outcome.Parameters)

            // Offsets that were settled afresh may lie lower than the run had them.
            let earlier =
                if settings.RandomIntercepts then
                    outcome.Trace |> Array.filter (fun value -> value <= rest.Trace[0])
                else
                    outcome.Trace

            { rest with
                Trace = Array.append earlier rest.Trace
                Tally = outcome.Tally
            }

    /// A search, whose winner is then taken to the user's tolerance.
    member this.Search
        (machine: Machine, settings: SearchSettings, observer: ISearchObserver, stream: int, extra: Starter[])
        : Outcome =
        if isLarge then
            let race () : float[] =
                use trials = Leg.workbench machine dynamics settings true sample.Value.Panel

                let run, tally =
                    Search.run settings (Observer.adapt nan true observer) sample.Value trials stream extra

                Journal.encode (Some(Outcome.ofRun tally run))

            let best =
                (Journal.decode (machine.Journal.Recall("starts", Func<float[]> race))).Value

            { this.Climb(machine, settings, observer, best.Parameters) with
                Tally = best.Tally
            }
        else
            use workbench = Leg.workbench machine dynamics settings true whole.Panel
            let told = Observer.adapt scaling.LogJacobian true observer
            let best, tally = Search.run settings told whole workbench stream extra
            Outcome.ofRun tally (whole.Climb(workbench, settings, told, { Origin = Ongoing best; Pause = None }))

    interface IDisposable with
        member _.Dispose() =
            for division in divisions.Values do
                (division.Value :> IDisposable).Dispose()

            (whole :> IDisposable).Dispose()

            if sample.IsValueCreated then
                (sample.Value :> IDisposable).Dispose()
