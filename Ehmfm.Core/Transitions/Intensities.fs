/// Continuous time: log q_kj = eta_kj, and P = exp(gap Q).
module internal Ehmfm.Core.Intensities

/// Leaves 1 / P in the first scratch matrix, and n / P in the second.
let private ratios (batch: Batch) (counts: Columns) : unit =
    let size = batch.Chain.States * batch.Chain.States
    // Where P is 0, so are its count and its derivatives.
    batch.Kernels.Clamp(batch.Scratch, batch.Probabilities, 1e-200, 1.0, size)
    batch.Kernels.Reciprocal(batch.Scratch, 1.0, batch.Scratch, size)
    batch.Kernels.Multiply(batch.Scratch[size], counts, batch.Scratch, size)

/// P, and its derivative in each move's log rate, along which A changes by gap q_kj e_k (e_j - e_k)'.
let private exponentiateWithDerivatives (batch: Batch) (rates: Columns) : unit =
    let states = batch.Chain.States
    let moves = batch.Chain.Moves
    let exponential = batch.Exponential
    exponential.Begin(moves, rates, batch.Probabilities)

    for m in 0 .. moves.Length - 1 do
        let row = exponential.Direction[moves[m].From * states]
        exponential.Direction.Span(states * states).Clear()
        rates[m].Span(1).CopyTo(row[moves[m].To].Span 1)
        batch.Kernels.Affine(row[moves[m].From], rates[m], -1.0, 0.0, 1)
        exponential.Differentiate batch.Directions[m * states * states]

    exponential.Finish(batch.Probabilities, batch.Directions, moves.Length, true)

/// The score is sum (n_kj / P_kj) dP_kj, and the information sum (n_k / P_kj) dP_kj dP_kj'.
let private fisher (batch: Batch) (rates: Columns) (counts: Columns) : unit =
    let kernels = batch.Kernels
    let states = batch.Chain.States
    let size = states * states
    let inverse = batch.Scratch
    let ratio = batch.Scratch[size]
    let weighted = batch.Scratch[2 * size]
    let total = batch.Scratch[3 * size]
    exponentiateWithDerivatives batch rates
    ratios batch counts

    for k in 0 .. states - 1 do
        batch.RowSum(total, counts[k * states])
        kernels.Scale(inverse[k * states], inverse[k * states], total, states)

    for m in 0 .. batch.Chain.Moves.Length - 1 do
        let d = batch.Directions[m * size]
        kernels.Inner(batch.Score[m], ratio, 1, d, 1, size)
        kernels.Multiply(weighted, d, inverse, size)

        for other in 0..m do
            kernels.Inner(batch.Information[Dense.packed m other], weighted, 1, batch.Directions[other * size], 1, size)

/// Every move's score from one derivative, G, in the direction (n / P)'. With a = gap q_kj, a G_jk is the expected
/// number of jumps from k to j, and a G_kk the number that the time spent in k leads one to expect. Their difference is
/// the score, and the second is the information that the whole unseen path would give.
let private adjoint (batch: Batch) (rates: Columns) (counts: Columns) : unit =
    let states = batch.Chain.States
    let moves = batch.Chain.Moves
    let exponential = batch.Exponential
    let first = batch.Scratch[2 * states * states]
    let g = batch.Scratch
    exponential.Begin(moves, rates, first)
    first.Span(states * states).CopyTo(batch.Probabilities.Span(states * states))
    exponential.Finish(batch.Probabilities, g, 0, false)
    ratios batch counts

    for k in 0 .. states - 1 do
        for j in 0 .. states - 1 do
            batch.Scratch[states * states + k * states + j].Span(1).CopyTo(exponential.Direction[j * states + k].Span 1)

    exponential.Differentiate g
    exponential.Finish(first, g, 1, false)

    for m in 0 .. moves.Length - 1 do
        let expected = batch.Information[Dense.packed m m]
        batch.Kernels.Multiply(expected, rates[m], g[moves[m].From * states + moves[m].From], 1)
        batch.Kernels.Multiply(batch.Score[m], rates[m], g[moves[m].To * states + moves[m].From], 1)
        batch.Kernels.Subtract(batch.Score[m], batch.Score[m], expected, 1)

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

    match batch.Counts with
    | ValueSome counts when batch.Rough -> adjoint batch rates counts
    | ValueSome counts -> fisher batch rates counts
    | ValueNone ->
        batch.Exponential.Begin(batch.Chain.Moves, rates, batch.Probabilities)
        batch.Exponential.Finish(batch.Probabilities, batch.Scratch, 0, false)
