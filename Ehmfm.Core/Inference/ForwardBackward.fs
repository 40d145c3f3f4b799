/// State probabilities for every subject of a block: scaled where that is exact, in logarithms where not.
module internal Ehmfm.Core.ForwardBackward

open System

/// Leaves P(state | this and earlier rows) in the weights, and gives the log-likelihood.
let filter (trellis: Trellis) : float =
    let starts = trellis.Block.Starts

    Dense.sum trellis.Block.Subjects (fun subject ->
        let first, past = starts[subject], starts[subject + 1]
        let scaled = ScaledRecursion.forward trellis first past

        if Double.IsNaN scaled then
            let exact = LogRecursion.forward trellis first past
            LogRecursion.exponentiate trellis first past
            exact
        else
            scaled)

/// Leaves P(state | all rows) in the weights and the expected pairs of states in `counts`, and gives the log-likelihood.
let smooth (trellis: Trellis) (scratch: float[]) (counts: float[]) : float =
    let starts = trellis.Block.Starts
    Array.Clear counts

    Dense.sum trellis.Block.Subjects (fun subject ->
        let first, past = starts[subject], starts[subject + 1]
        let scaled = ScaledRecursion.forward trellis first past

        if Double.IsNaN scaled then
            let exact = LogRecursion.forward trellis first past
            LogRecursion.backward trellis first past scratch counts
            exact
        else
            ScaledRecursion.backward trellis first past scratch counts
            scaled)
