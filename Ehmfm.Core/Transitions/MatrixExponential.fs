/// P = exp(A) for a tile of generators A = gap Q, by scaling and squaring, with Van Loan's derivatives.
///
/// A / 2^s + c I has no negative entry when c is the largest scaled exit rate. Its Taylor series and the squarings
/// then only add positive numbers, so small probabilities keep their relative accuracy. Dividing each row by its sum
/// stands for the factor exp(-c), and keeps rounding from building up over any number of squarings.
///
/// exp [[A, E], [0, A]] = [[P, D], [0, P]] holds the derivative D of P in the direction E. Products of such block
/// matrices are carried as the pair (P, D), and all directions share P.
module internal Ehmfm.Core.MatrixExponential

open System

/// The series is cut after this power. With row sums up to 1/2 the rest is below 3e-17.
[<Literal>]
let private Degree = 14

let private inverseFactorials: float[] =
    [| 1..Degree |] |> Array.scan (fun coefficient n -> coefficient / float n) 1.0

let private multiply (batch: Batch) (target: Columns) (a: Columns) (b: Columns) : unit =
    let states = batch.Chain.States

    for i in 0 .. states - 1 do
        for j in 0 .. states - 1 do
            batch.Kernels.Inner(target[i * states + j], a[i * states], 1, b[j], states, states)

let private square (batch: Batch) : int = batch.Chain.States * batch.Chain.States

/// Fills `shifted` with A / 2^s + c I, and gives s.
let private scaleAndShift (batch: Batch) (rates: Columns) (shifted: Columns) (exits: Columns) : int =
    let kernels = batch.Kernels
    let states = batch.Chain.States
    let moves = batch.Chain.Moves
    let largest = exits[states]
    shifted.Span(square batch).Clear()
    largest.Span(1).Clear()

    for m in 0 .. moves.Length - 1 do
        rates[m].Span(1).CopyTo(shifted[moves[m].From * states + moves[m].To].Span 1)

    for k in 0 .. states - 1 do
        batch.RowSum(exits[k], shifted[k * states])
        kernels.Max(largest, largest, exits[k], 1)

    for k in 0 .. states - 1 do
        kernels.Subtract(shifted[k * states + k], largest, exits[k], 1)

    let mutable norm = 0.25

    for lane in 0 .. Tile.Rows - 1 do
        norm <- Double.MaxNumber(norm, largest.Get lane)

    let squarings = Math.ILogB norm + 2
    kernels.Affine(shifted, shifted, Math.ScaleB(1.0, -squarings), 0.0, square batch)
    squarings

/// Horner's rule: T <- B T + I / n!, and D <- B D + E T, where E = e_k (e_j - e_k)' for the move from k to j.
let private series (batch: Batch) (shifted: Columns) (spare: Columns) (directions: int) : unit =
    let kernels = batch.Kernels
    let states = batch.Chain.States
    let size = square batch
    let t = batch.Probabilities
    t.Span(size).Clear()

    for m in 0 .. directions - 1 do
        batch.Directions[m * size].Span(size).Clear()

    for n in Degree .. -1 .. 0 do
        if n < Degree then
            for m in 0 .. directions - 1 do
                let move = batch.Chain.Moves[m]
                let d = batch.Directions[m * size]
                let row = spare[move.From * states]
                multiply batch spare shifted d
                kernels.Add(row, row, t[move.To * states], states)
                kernels.Subtract(row, row, t[move.From * states], states)
                spare.Span(size).CopyTo(d.Span size)

            multiply batch spare shifted t
            spare.Span(size).CopyTo(t.Span size)

        for k in 0 .. states - 1 do
            kernels.Affine(t[k * states + k], t[k * states + k], 1.0, inverseFactorials[n], 1)

/// P <- source with rows that sum to 1. `totals` gets the sums.
let private normalize (batch: Batch) (source: Columns) (totals: Columns) : unit =
    let states = batch.Chain.States

    for k in 0 .. states - 1 do
        batch.RowSum(totals[k], source[k * states])

        for j in k * states .. (k + 1) * states - 1 do
            batch.Kernels.Divide(batch.Probabilities[j], source[j], totals[k], 1)

/// (P, D) <- (P P, D P + P D). The rows of D sum to 0, but an error in that sum would double each time: it is removed.
let private squareOnce (batch: Batch) (spare: Columns) (other: Columns) (totals: Columns) (directions: int) : unit =
    let kernels = batch.Kernels
    let states = batch.Chain.States
    let p = batch.Probabilities

    for m in 0 .. directions - 1 do
        let d = batch.Directions[m * square batch]
        multiply batch spare d p
        multiply batch other p d
        kernels.Add(d, spare, other, square batch)

        for k in 0 .. states - 1 do
            batch.RowSum(totals, d[k * states])
            kernels.Scale(spare[k * states], p[k * states], totals, states)

        kernels.Subtract(d, d, spare, square batch)

    multiply batch spare p p
    normalize batch spare totals

/// `rates` holds gap q for each move. Fills the batch's Probabilities and, if asked, its Directions with
/// the derivative of P in each move's log rate.
let compute (batch: Batch) (rates: Columns) (derivatives: bool) : unit =
    let kernels = batch.Kernels
    let states = batch.Chain.States
    let size = square batch
    let shifted = batch.Scratch
    let spare = batch.Scratch[size]
    let factor = batch.Scratch[2 * size]
    let totals = batch.Scratch[3 * size]
    let directions = if derivatives then batch.Chain.Moves.Length else 0
    let squarings = scaleAndShift batch rates shifted totals
    series batch shifted spare directions
    normalize batch batch.Probabilities totals

    // D is linear in E, so the rate, the scaling and exp(-c) are applied only now.
    for m in 0 .. directions - 1 do
        let d = batch.Directions[m * size]
        kernels.Reciprocal(factor, Math.ScaleB(1.0, -squarings), totals, 1)
        kernels.Multiply(factor, factor, rates[m], 1)
        kernels.Scale(d, d, factor, states * states)

    for _ in 1..squarings do
        squareOnce batch spare shifted totals directions
