namespace Ehmfm.Core

open System

/// P = exp(A) for a tile of generators A = gap Q, by scaling and squaring, with Van Loan's derivatives.
///
/// B = A / 2^s + c I has no negative entry when c is the largest scaled exit rate. Its Taylor series and the squarings
/// then only add positive numbers, so small probabilities keep their relative accuracy. Dividing each row by its sum
/// stands for the factor exp(-c), and keeps rounding from building up over any number of squarings.
///
/// exp [[A, E], [0, A]] = [[P, D], [0, P]] holds the derivative D of P in the direction E. Products of such block
/// matrices are carried as pairs, (X, DX)(Y, DY) = (X Y, DX Y + X DY), and all directions share the first parts.
[<Sealed>]
type internal MatrixExponential(kernels: Kernels, arena: Arena, states: int) =
    /// 1 / n!. With row sums up to 1/2, the series' rest after the 15th power is below 1e-18.
    static let taylor: float[] =
        [| 1..15 |] |> Array.scan (fun coefficient n -> coefficient / float n) 1.0

    let size = states * states
    let ones = Array.create states 1.0
    /// B to B^4, and their derivatives.
    let powers = arena.Columns(4 * size)
    let powerChanges = arena.Columns(4 * size)
    /// The series is a cubic in B^4 whose coefficients are cubics in B (Paterson and Stockmeyer). These are its Horner stages.
    let stages = arena.Columns(4 * size)
    let spare = arena.Columns size
    let totals = arena.Columns states
    let largest = arena.Columns 1
    /// exp(-c) / 2^s.
    let factor = arena.Columns 1
    let mutable squarings = 0

    let rowSums (matrix: Columns) : unit =
        for k in 0 .. states - 1 do
            kernels.Combine(totals[k], matrix[k * states], ReadOnlySpan ones)

    /// target = source with rows that sum to 1. `totals` gets the sums.
    let normalize (target: Columns) (source: Columns) : unit =
        rowSums source

        for entry in 0 .. size - 1 do
            kernels.Divide(target[entry], source[entry], totals[entry / states], 1)

    let scaleAndShift (moves: Move[]) (rates: Columns) : unit =
        powers.Span(size).Clear()
        largest.Span(1).Clear()

        for m in 0 .. moves.Length - 1 do
            rates[m].Span(1).CopyTo(powers[moves[m].From * states + moves[m].To].Span 1)

        rowSums powers

        for k in 0 .. states - 1 do
            kernels.Max(largest, largest, totals[k], 1)

        for k in 0 .. states - 1 do
            kernels.Subtract(powers[k * states + k], largest, totals[k], 1)

        let mutable norm = 0.25

        for lane in 0 .. Tile.Rows - 1 do
            if largest.Get lane > norm then
                norm <- largest.Get lane

        squarings <- Math.ILogB norm + 2
        kernels.Affine(powers, powers, Math.ScaleB(1.0, -squarings), 0.0, size)

    /// Fills P with exp(A / 2^s). `rates` holds gap q for each move.
    member _.Begin(moves: Move[], rates: Columns, p: Columns) =
        scaleAndShift moves rates

        for n in 1..3 do
            kernels.Product(powers[n * size], powers[(n - 1) * size], powers, states, false)

        for stage in 3..-1..0 do
            let t = stages[stage * size]
            kernels.CombineBlocks(t, powers, ReadOnlySpan(taylor, 4 * stage + 1, 3), size)

            for k in 0 .. states - 1 do
                kernels.Affine(t[k * states + k], t[k * states + k], 1.0, taylor[4 * stage], 1)

            if stage < 3 then
                kernels.Product(t, powers[3 * size], t[size], states, true)

        normalize p stages
        kernels.Reciprocal(factor, Math.ScaleB(1.0, -squarings), totals, 1)

    /// Where the caller writes E, after Begin.
    member _.Direction = powerChanges

    /// d = the derivative of exp(A / 2^s) when A moves along Direction.
    member _.Differentiate(d: Columns) =
        for n in 1..3 do
            kernels.Product(powerChanges[n * size], powerChanges[(n - 1) * size], powers, states, false)
            kernels.Product(powerChanges[n * size], powers[(n - 1) * size], powerChanges, states, true)

        for stage in 3..-1..0 do
            let t = if stage % 2 = 1 then spare else d
            let before = if stage % 2 = 1 then d else spare
            kernels.CombineBlocks(t, powerChanges, ReadOnlySpan(taylor, 4 * stage + 1, 3), size)

            if stage < 3 then
                kernels.Product(t, powerChanges[3 * size], stages[(stage + 1) * size], states, true)
                kernels.Product(t, powers[3 * size], before, states, true)

        // D is linear in E, so the scaling and exp(-c) are applied only now.
        kernels.Scale(d, d, factor, size)

    /// Squares P back to exp(A), and with it `count` derivatives. If their directions are generators, their rows
    /// sum to 0; an error in that sum would double each time, so it is then removed now and again.
    member _.Finish(p: Columns, derivatives: Columns, count: int, generators: bool) =
        for squaring in 1..squarings do
            for index in 0 .. count - 1 do
                let d = derivatives[index * size]
                kernels.Product(spare, d, p, states, false)
                kernels.Product(spare, p, d, states, true)
                spare.Span(size).CopyTo(d.Span size)

                if generators && squaring % 4 = 0 then
                    rowSums d

                    for k in 0 .. states - 1 do
                        kernels.Scale(spare[k * states], p[k * states], totals[k], states)

                    kernels.Subtract(d, d, spare, size)

            kernels.Product(spare, p, p, states, false)
            normalize p spare
