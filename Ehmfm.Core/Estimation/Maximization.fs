namespace Ehmfm.Core

open System

/// Parameters, with everything that one E-step and M-step say about them.
[<NoComparison; NoEquality>]
type internal Point =
    {
        Parameters: Parameters
        /// The log-likelihood, or with random intercepts its lower bound, less any penalty.
        Objective: float
        /// Where the M-step leads.
        Update: Parameters
        /// Of the objective, in Coordinates.
        Gradient: Lazy<float[]>
        Information: KeptInformation option
    }

module internal Maximization =
    let objective (algorithm: Algorithm) (parameters: Parameters) (expectation: Expectation) : float =
        expectation.LogLikelihood - Constraints.cost algorithm.Constraints parameters

    let private moments (algorithm: Algorithm) (expectation: Expectation) : FactorMoments[] =
        let read (density: StateDensity) (sums: float[]) : FactorMoments =
            if algorithm.GathersCovariances then
                Covariances.toMoments density (Covariances.read density sums)
            else
                FactorMoments.read density sums

        Array.map2 read expectation.Densities expectation.Sums

    let private gradientFrom
        (constraints: Constraints)
        (parameters: Parameters)
        (expectation: Expectation)
        (moments: FactorMoments[])
        (ofInitialCoefficients: float[])
        (ofCoefficients: float[])
        : float[] =
        let subjects = Array.sum expectation.FirstStates
        let measurement = parameters.Measurement

        Coordinates.join
            { parameters with
                Initial =
                    parameters.Initial
                    |> Array.map2
                        (fun count probability ->
                            if ofInitialCoefficients.Length = 0 then
                                count - subjects * probability
                            else
                                0.0)
                        expectation.FirstStates
                Measurement =
                    EmFactorStep.gradient measurement.Sharing expectation.Densities moments
                    |> LoadingRule.slope constraints.Loadings measurement
                InitialCoefficients = ofInitialCoefficients
                OffsetVariances =
                    match expectation.Offsets with
                    | Some sweep -> OffsetStep.gradient sweep parameters.OffsetVariances
                    | None -> [||]
                Coefficients = ofCoefficients
            }

    /// The objective's gradient without an M-step. Its part for B costs a pass over the transitions, and is 0 unless wanted.
    let gradient (algorithm: Algorithm) (engine: IEngine) (withCoefficients: bool) (parameters: Parameters) : float[] =
        let constraints, expectation = algorithm.Constraints, engine.Expect parameters
        let b = parameters.Coefficients

        gradientFrom
            constraints
            parameters
            expectation
            (moments algorithm expectation)
            (match parameters.InitialCoefficients with
             | [||] -> [||]
             | a -> ((Constraints.firstStates constraints engine expectation).Score a).Gradient)
            (if withCoefficients then
                 Option.foldBack
                     (fun penalty -> SlopePenalty.slope penalty b)
                     (Constraints.selecting constraints)
                     ((Constraints.transitions constraints engine).RoughScore b).Gradient
             else
                 Array.zeroCreate b.Length)

    /// A step in B. Unless it must be `safe`, the accelerated algorithm's is not checked.
    let private transitionStep
        (algorithm: Algorithm)
        (engine: IEngine)
        (safe: bool)
        (kept: KeptInformation option)
        : float[] -> TransitionUpdate =
        let objective = Constraints.transitions algorithm.Constraints engine

        match Constraints.selecting algorithm.Constraints with
        | Some penalty -> ProximalStep.take penalty algorithm.Constraints.FreeCoefficients objective
        | None when safe -> TransitionStep.halved TransitionStep.full objective
        | None when algorithm.Extrapolates -> TransitionStep.trusted objective kept
        | None -> TransitionStep.halved TransitionStep.stabilized objective

    /// The M-step. `expectation` must be the engine's last, and at these parameters.
    let maximize
        (algorithm: Algorithm)
        (engine: IEngine)
        (kept: KeptInformation option)
        (parameters: Parameters)
        (expectation: Expectation)
        : Point =
        if not (Double.IsFinite expectation.LogLikelihood) then
            raise (ArithmeticException "The log-likelihood is not finite.")

        let constraints, densities = algorithm.Constraints, expectation.Densities
        let sharing = parameters.Measurement.Sharing
        let read = lazy (moments algorithm expectation)

        let measurement =
            if algorithm.ExactFactors then
                ExactFactorStep.update sharing densities (Array.map2 Covariances.read densities expectation.Sums)
            else
                EmFactorStep.update constraints.Loadings sharing densities read.Value

        let moves = transitionStep algorithm engine false kept parameters.Coefficients

        let firsts: TransitionUpdate =
            match parameters.InitialCoefficients with
            | [||] ->
                {
                    Coefficients = [||]
                    Gradient = [||]
                    Information = None
                }
            | a -> TransitionStep.halved TransitionStep.full (Constraints.firstStates constraints engine expectation) a

        {
            Parameters = parameters
            Objective = objective algorithm parameters expectation
            Update =
                { parameters with
                    Initial = Coordinates.initialFrom expectation.FirstStates
                    Measurement = measurement
                    Coefficients = moves.Coefficients
                    InitialCoefficients = firsts.Coefficients
                }
                |> Option.foldBack OffsetStep.update expectation.Offsets
            Information = moves.Information
            Gradient = lazy (gradientFrom constraints parameters expectation read.Value firsts.Gradient moves.Gradient)
        }

    let visit (algorithm: Algorithm) (engine: IEngine) (parameters: Parameters) : Point =
        maximize algorithm engine None parameters (engine.Expect parameters)

    /// One EM iteration. If the transition step overshot, it is made again by Fisher scoring, with halving.
    let ascend (algorithm: Algorithm) (engine: IEngine) (point: Point) : Point =
        let expectation = engine.Expect point.Update

        if
            objective algorithm point.Update expectation
            >= point.Objective - 1e-13 * abs point.Objective
        then
            maximize algorithm engine point.Information point.Update expectation
        else
            engine.Expect point.Parameters |> ignore<Expectation>

            visit
                algorithm
                engine
                { point.Update with
                    Coefficients =
                        (transitionStep algorithm engine true None point.Parameters.Coefficients).Coefficients
                }
