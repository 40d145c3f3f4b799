namespace Ehmfm.Core

open System

/// The choices that tell the algorithms apart. They share the E-step.
[<NoComparison; NoEquality>]
type internal Algorithm =
    {
        Statistic: IStatistic
        /// From each state's sums: the factor step's result, and the moments that the gradient is read from.
        FactorStep: StateDensity[] -> float[][] -> Measurement * Lazy<FactorMoments[]>
        /// From the coefficients, and any information that is still of use.
        TransitionStep: ITransitionObjective -> KeptInformation option -> float[] -> TransitionUpdate
        Extrapolates: bool
        /// Which loadings are free, if not all are.
        Pattern: bool[,] option
    }

/// Parameters, with everything that one E-step and M-step say about them.
[<NoComparison; NoEquality>]
type internal Point =
    {
        Parameters: Parameters
        LogLikelihood: float
        /// Where the M-step leads.
        Update: Parameters
        /// Of the log-likelihood, in Coordinates.
        Gradient: Lazy<float[]>
        Information: KeptInformation option
    }

module internal Maximization =
    /// Above this many features a state's covariance costs more than the exact factor step saves.
    [<Literal>]
    let private MostFeaturesForCovariances = 64

    let private emStep
        (pattern: bool[,] option)
        (densities: StateDensity[])
        (sums: float[][])
        : Measurement * Lazy<FactorMoments[]> =
        let moments = Array.map2 FactorMoments.read densities sums
        EmFactorStep.update pattern densities moments, Lazy<FactorMoments[]> moments

    let private exactStep (densities: StateDensity[]) (sums: float[][]) : Measurement * Lazy<FactorMoments[]> =
        let covariances = Array.map2 Covariances.read densities sums
        ExactFactorStep.update densities covariances, lazy (Array.map2 Covariances.toMoments densities covariances)

    /// The paper's stabilised EM.
    let sema: Algorithm =
        {
            Statistic = FactorMoments.statistic
            FactorStep = emStep None
            TransitionStep = fun objective _ -> TransitionStep.halved TransitionStep.stabilized objective
            Extrapolates = false
            Pattern = None
        }

    let accelerated (features: int) (factors: int) : Algorithm =
        // Without factors the paper's step is already exact.
        let exact = factors > 0 && features <= MostFeaturesForCovariances

        {
            Statistic =
                if exact then
                    Covariances.statistic
                else
                    FactorMoments.statistic
            FactorStep = if exact then exactStep else emStep None
            TransitionStep = TransitionStep.trusted
            Extrapolates = true
            Pattern = None
        }

    /// The algorithm with some loadings fixed at 0. The exact factor step cannot keep zeros, so it takes the paper's.
    let confirmatory (pattern: bool[,]) (algorithm: Algorithm) : Algorithm =
        { algorithm with
            Statistic = FactorMoments.statistic
            FactorStep = emStep (Some pattern)
            Pattern = Some pattern
        }

    /// With 0 for every loading that the algorithm fixes.
    let masked (algorithm: Algorithm) (measurement: Measurement) : Measurement =
        Option.foldBack Pattern.mask algorithm.Pattern measurement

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

        let measurement, moments =
            algorithm.FactorStep expectation.Densities expectation.Sums

        let moves = algorithm.TransitionStep engine.Transitions kept parameters.Coefficients
        let subjects = Array.sum expectation.FirstStates

        {
            Parameters = parameters
            LogLikelihood = expectation.LogLikelihood
            Update =
                {
                    Initial = Coordinates.initialFrom expectation.FirstStates
                    Measurement = measurement
                    Coefficients = moves.Coefficients
                }
            Information = moves.Information
            Gradient =
                lazy
                    (Coordinates.join
                        (Array.map2
                            (fun count probability -> count - subjects * probability)
                            expectation.FirstStates
                            parameters.Initial)
                        (masked algorithm (EmFactorStep.gradient expectation.Densities moments.Value))
                        moves.Gradient)
        }

    let visit (algorithm: Algorithm) (engine: IEngine) (parameters: Parameters) : Point =
        maximize algorithm engine None parameters (engine.Expect parameters)

    /// One EM iteration. If the transition step overshot, it is made again by Fisher scoring, with halving.
    let ascend (algorithm: Algorithm) (engine: IEngine) (point: Point) : Point =
        let expectation = engine.Expect point.Update

        if
            expectation.LogLikelihood
            >= point.LogLikelihood - 1e-13 * abs point.LogLikelihood
        then
            maximize algorithm engine point.Information point.Update expectation
        else
            engine.Expect point.Parameters |> ignore<Expectation>

            let moves =
                TransitionStep.halved TransitionStep.full engine.Transitions point.Parameters.Coefficients

            visit
                algorithm
                engine
                { point.Update with
                    Coefficients = moves.Coefficients
                }
