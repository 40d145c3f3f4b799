namespace Ehmfm.Core

/// A finished fit, in the user's units and in canonical form.
[<NoComparison; NoEquality>]
type internal Estimate =
    {
        Parameters: Parameters
        LogLikelihood: float
        /// The log-likelihood after each iteration of the winning run.
        Trace: float[]
        Stopped: StopRule
        Tally: Tally
        /// Each row's smoothed state probabilities, row by row.
        Posterior: float[]
        Shares: float[]
        /// -sum of gamma log gamma, over the states of the rows that have data.
        Entropy: float
        FlooredFeatures: int[]
        CoincidingStates: Move[]
        UndeterminedMoves: Move[]
    }

module internal Estimator =
    /// A given start may lie below the floors or outside the pattern, from where the first step could go downhill.
    let private admissible (algorithm: Algorithm) (model: Parameters) : Parameters =
        { model with
            Initial = Coordinates.initialFrom model.Initial
            Measurement =
                { Maximization.masked algorithm model.Measurement with
                    UniqueVariances = model.Measurement.UniqueVariances |> Array.map (max EmFactorStep.VarianceFloor)
                }
        }

    let private entropy (sequences: Sequences) (states: int) (posterior: float[]) : float =
        Dense.sum sequences.Rows (fun row ->
            if Sequences.observedCells sequences row = 0 then
                0.0
            else
                Dense.sum states (fun j ->
                    let probability = posterior[row * states + j]

                    if probability > 0.0 then
                        -probability * log probability
                    else
                        0.0))

    let conclude (machine: Machine) (problem: Problem) (settings: SearchSettings) (outcome: Outcome) : Estimate =
        let scaling = problem.Scaling
        let chain = settings.Chain

        problem.AtDesk(
            machine,
            settings,
            fun desk ->
                let engine = desk.Engine settings.Algorithm.Statistic
                let posterior = engine.Smooth outcome.Parameters
                let order = Canonical.sortStates chain.States posterior

                let model =
                    Canonical.arrange chain settings.Algorithm.Pattern.IsNone order outcome.Parameters

                engine.Expect model |> ignore<Expectation>

                {
                    Parameters = Scaling.toUser scaling model
                    LogLikelihood = outcome.LogLikelihood + scaling.LogJacobian
                    Trace = outcome.Trace |> Array.map (fun value -> value + scaling.LogJacobian)
                    Stopped = outcome.Stopped
                    Tally = outcome.Tally
                    Posterior = posterior
                    Shares = Canonical.shares chain.States posterior
                    Entropy = entropy problem.Sequences chain.States posterior
                    FlooredFeatures = Diagnostics.flooredFeatures model.Measurement
                    CoincidingStates = Diagnostics.coincidingStates model.Measurement
                    UndeterminedMoves = Diagnostics.undeterminedMoves engine.Transitions model.Coefficients
                }
        )

    /// Fits from the given start alone, or else by a search.
    let fit
        (machine: Machine)
        (dynamics: IDynamics)
        (settings: SearchSettings)
        (start: Parameters option)
        (observer: ISearchObserver)
        (sequences: Sequences)
        : Estimate =
        use problem = new Problem(dynamics, sequences)

        match start with
        | Some given ->
            observer.Planned 1

            let outcome =
                problem.Climb(
                    machine,
                    settings,
                    observer,
                    admissible settings.Algorithm (Scaling.toEngine problem.Scaling given)
                )

            observer.Finished 1
            outcome
        | None -> problem.Search(machine, settings, observer, 0, [||])
        |> conclude machine problem settings
