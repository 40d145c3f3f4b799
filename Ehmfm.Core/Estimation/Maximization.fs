namespace Ehmfm.Core

open System

/// The choices that tell the algorithms apart. They share the E-step.
[<NoComparison; NoEquality>]
type internal Algorithm =
    {
        Statistic: IStatistic
        /// From each state's sums: the factor step's result, and the moments that the gradient is read from.
        FactorStep: StateDensity[] -> float[][] -> Measurement * Lazy<FactorMoments[]>
        TransitionStep: ITransitionObjective -> TransitionScore -> float[]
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
        /// Where the M-step leads. Its log-likelihood is no lower.
        Update: Parameters
        /// Of the log-likelihood, in Coordinates.
        Gradient: Lazy<float[]>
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
            TransitionStep = TransitionStep.stabilized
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
            TransitionStep = TransitionStep.full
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
    let maximize (algorithm: Algorithm) (engine: IEngine) (parameters: Parameters) (expectation: Expectation) : Point =
        if not (Double.IsFinite expectation.LogLikelihood) then
            raise (ArithmeticException "The log-likelihood is not finite.")

        let measurement, moments =
            algorithm.FactorStep expectation.Densities expectation.Sums

        let objective = engine.Transitions
        let score = objective.Score parameters.Coefficients
        let step = algorithm.TransitionStep objective score
        let subjects = Array.sum expectation.FirstStates

        {
            Parameters = parameters
            LogLikelihood = expectation.LogLikelihood
            Update =
                {
                    Initial = Coordinates.initialFrom expectation.FirstStates
                    Measurement = measurement
                    Coefficients = TransitionStep.take objective parameters.Coefficients score step
                }
            Gradient =
                lazy
                    (Coordinates.join
                        (Array.map2
                            (fun count probability -> count - subjects * probability)
                            expectation.FirstStates
                            parameters.Initial)
                        (masked algorithm (EmFactorStep.gradient expectation.Densities moments.Value))
                        score.Gradient)
        }

    let visit (algorithm: Algorithm) (engine: IEngine) (parameters: Parameters) : Point =
        maximize algorithm engine parameters (engine.Expect parameters)
