namespace Ehmfm.Core

type internal StopRule =
    | LogLikelihoodChange = 0
    | ParameterChange = 1
    | IterationLimit = 2

/// A tolerance of 0 turns its rule off.
[<NoComparison>]
type internal Stopping =
    {
        MaxIterations: int
        Tolerance: float
        ParameterTolerance: float
    }

/// One start's climb so far. It holds nothing of an engine, so any engine over the same panel can continue it.
[<NoComparison; NoEquality>]
type internal Run =
    {
        Point: Point
        Memory: Memory
        Iterations: int
        /// The log-likelihood after each iteration, the newest first.
        Trace: float list
        /// Iterations in a row that met a tolerance.
        Calm: int
        Stopped: StopRule option
    }

    member this.LogLikelihood = this.Point.LogLikelihood

module internal Run =
    /// Far from a maximum EM takes long, safe steps, and secants would only mislead.
    [<Literal>]
    let private PlainIterations = 3

    let start (algorithm: Algorithm) (engine: IEngine) (parameters: Parameters) : Run =
        {
            Point = Maximization.visit algorithm engine parameters
            Memory = QuasiNewton.empty
            Iterations = 0
            Trace = []
            Calm = 0
            Stopped = None
        }

    let iterate (algorithm: Algorithm) (stopping: Stopping) (engine: IEngine) (run: Run) : Run =
        let next, memory =
            if algorithm.Extrapolates && run.Iterations >= PlainIterations then
                QuasiNewton.iterate algorithm engine run.Memory run.Point
            else
                Maximization.ascend algorithm engine run.Point, run.Memory

        let met =
            if abs (next.LogLikelihood - run.LogLikelihood) < stopping.Tolerance then
                Some StopRule.LogLikelihoodChange
            elif Coordinates.meanChange run.Point.Parameters next.Parameters < stopping.ParameterTolerance then
                Some StopRule.ParameterChange
            else
                None

        let calm = if met.IsSome then run.Calm + 1 else 0
        let last = run.Iterations + 1 >= stopping.MaxIterations

        {
            Point = next
            Memory = memory
            Iterations = run.Iterations + 1
            Trace = next.LogLikelihood :: run.Trace
            Calm = calm
            // An extrapolated step can gain little by overshooting, so it takes two to show convergence.
            Stopped =
                if calm >= (if algorithm.Extrapolates then 2 else 1) then
                    met
                elif last then
                    Some StopRule.IterationLimit
                else
                    None
        }

    /// Whether the last two iterations together gained less than this.
    let settled (gain: float) (run: Run) : bool =
        match run.Trace with
        | newest :: _ :: earlier :: _ -> newest - earlier < gain
        | _ -> false
