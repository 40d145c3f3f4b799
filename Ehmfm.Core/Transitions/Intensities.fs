/// Continuous time: log q_kj = eta_kj, and P = exp(gap Q).
module internal Ehmfm.Core.Intensities

/// The score is sum (n_kj / P_kj) dP_kj, and the information sum (n_k / P_kj) dP_kj dP_kj'.
let private differentiate (batch: Batch) (counts: Columns) : unit =
    let kernels = batch.Kernels
    let states = batch.Chain.States
    let size = states * states
    let inverse = batch.Scratch
    let ratio = batch.Scratch[size]
    let weighted = batch.Scratch[2 * size]
    let total = batch.Scratch[3 * size]

    // Where P is 0, so are its count and its derivatives.
    kernels.Clamp(inverse, batch.Probabilities, 1e-200, 1.0, size)
    kernels.Reciprocal(inverse, 1.0, inverse, size)
    kernels.Multiply(ratio, counts, inverse, size)

    for k in 0 .. states - 1 do
        batch.RowSum(total, counts[k * states])
        kernels.Scale(inverse[k * states], inverse[k * states], total, states)

    for m in 0 .. batch.Chain.Moves.Length - 1 do
        let d = batch.Directions[m * size]
        kernels.Inner(batch.Score[m], ratio, 1, d, 1, size)
        kernels.Multiply(weighted, d, inverse, size)

        for other in 0..m do
            kernels.Inner(batch.Information[Dense.packed m other], weighted, 1, batch.Directions[other * size], 1, size)

/// From the batch's predictors, which are overwritten, to its outputs.
let apply (batch: Batch) : unit =
    let kernels = batch.Kernels
    let moves = batch.Chain.Moves.Length
    let rates = batch.Predictors
    kernels.Clamp(rates, rates, -700.0, 700.0, moves)
    kernels.Exp(rates, rates, moves)
    kernels.Scale(rates, rates, batch.Gap, moves)
    // Only an overflow comes near this bound.
    kernels.Clamp(rates, rates, 0.0, 1e300, moves)
    MatrixExponential.compute batch rates batch.Counts.IsSome

    match batch.Counts with
    | ValueSome counts -> differentiate batch counts
    | ValueNone -> ()
