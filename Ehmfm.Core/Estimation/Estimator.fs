namespace Ehmfm.Core

open System

/// A finished fit, in the user's units and in canonical form.
[<NoComparison; NoEquality>]
type internal Estimate =
    {
        Parameters: Parameters
        LogLikelihood: float
        /// The log-likelihood after each iteration of the winning run.
        Trace: float[]
        Stopped: StopRule
        /// Each row's smoothed state probabilities, row by row.
        Posterior: float[]
        Shares: float[]
        FailedStarts: int
        FlooredFeatures: int[]
        CoincidingStates: Move[]
        UndeterminedMoves: Move[]
    }

module internal Estimator =
    /// On a larger panel the starts are raced on a sample of this many rows, and only the winner sees them all.
    [<Literal>]
    let private SearchRows = 50_000

    /// Reports log-likelihoods in the user's units.
    let private inUserUnits (observer: ISearchObserver) (shift: float) : ISearchObserver =
        { new ISearchObserver with
            member _.Round runs = observer.Round runs

            member _.Iteration logLikelihood =
                observer.Iteration(logLikelihood + shift)

            member _.RunFinished() = observer.RunFinished()
        }

    let private climb (settings: SearchSettings) (observer: ISearchObserver) (start: Parameters) (desk: Desk) : Run =
        observer.Round 1

        Run.start settings.Algorithm (desk.Engine settings.Algorithm.Statistic) start
        |> Search.advance settings observer Int32.MaxValue desk

    let private winner (finalists: Run[], failed: int) : Run * int =
        match Array.tryHead finalists with
        | Some best -> best, failed
        | None -> raise (ArithmeticException "Every start failed.")

    /// A given start may lie below the floors, from where the first step could go downhill.
    let private admissible (model: Parameters) : Parameters =
        { model with
            Initial = Coordinates.initialFrom model.Initial
            Measurement =
                { model.Measurement with
                    UniqueVariances = model.Measurement.UniqueVariances |> Array.map (max EmFactorStep.VarianceFloor)
                }
        }

    let private conclude (settings: SearchSettings) (run: Run, failed: int) (desk: Desk) : Estimate =
        let engine = desk.Engine settings.Algorithm.Statistic
        let scaling = engine.Panel.Scaling
        let chain = settings.Chain
        let found = run.Point.Parameters

        let model =
            Canonical.arrange chain (Canonical.shares chain.States (engine.Smooth found)) found

        let posterior = engine.Smooth model
        engine.Expect model |> ignore<Expectation>

        {
            Parameters = Scaling.toUser scaling model
            LogLikelihood = run.LogLikelihood + scaling.LogJacobian
            Trace =
                run.Trace
                |> List.rev
                |> List.map (fun value -> value + scaling.LogJacobian)
                |> Array.ofList
            Stopped = defaultArg run.Stopped StopRule.IterationLimit
            Posterior = posterior
            Shares = Canonical.shares chain.States posterior
            FailedStarts = failed
            FlooredFeatures = Diagnostics.flooredFeatures model.Measurement
            CoincidingStates = Diagnostics.coincidingStates model.Measurement
            UndeterminedMoves = Diagnostics.undeterminedMoves engine.Transitions model.Coefficients
        }

    /// Fits from the given start alone, or else from the best of the settings' starts.
    let fit
        (machine: Machine)
        (dynamics: IDynamics)
        (settings: SearchSettings)
        (start: Parameters option)
        (observer: ISearchObserver)
        (sequences: Sequences)
        : Estimate =
        let scaling = Scaling.standardize dynamics.Continuous sequences
        let reporting = inUserUnits observer scaling.LogJacobian

        let create (own: Machine) (tiled: TiledPanel) (statistic: IStatistic) : IEngine =
            dynamics.Engine(own, settings.Chain, Array.max settings.Factors, tiled, Some statistic)

        use panel = new TiledPanel(sequences, scaling, dynamics.Continuous)
        use workbench = new Workbench(machine, panel, create)

        let best =
            match start with
            | Some given -> workbench.Run(climb settings reporting (admissible (Scaling.toEngine scaling given))), 0
            | None when sequences.Rows <= SearchRows -> winner (Search.race settings reporting workbench)
            | None ->
                use sample =
                    new TiledPanel(Sequences.sample SearchRows sequences, scaling, dynamics.Continuous)

                use trials = new Workbench(machine, sample, create)
                // A sample's log-likelihood says nothing about the panel's.
                let run, failed = winner (Search.race settings (inUserUnits observer nan) trials)
                workbench.Run(climb settings reporting run.Point.Parameters), failed

        workbench.Run(conclude settings best)
