/// The paper's scaled forward-backward recursions, on the rows first .. past - 1 of a block.
module internal Ehmfm.Core.ScaledRecursion

open Microsoft.FSharp.NativeInterop

/// Relative densities are cut off at exp(-400), or 2e-174. While every state that can be reached has a predicted
/// probability above this bound, what was cut off cannot show within 50 digits.
[<Literal>]
let private LeastPrediction = 1e-60

/// Whether no path at all leads into the state, as opposed to paths too faint to represent.
let private unreachable (trellis: Trellis) (first: int) (row: int) (state: int) : bool =
    let mutable none = row > first || trellis.Initial[state] = 0.0

    if row > first then
        for k in 0 .. trellis.States - 1 do
            none <-
                none
                && (trellis.Weight(row - 1, k) = 0.0
                    || trellis.Matrices[trellis.Matrix row + k * trellis.States + state] = 0.0)

    none

/// Leaves alpha in the weights, and density / c in the densities. Gives the log-likelihood,
/// or NaN where scaling is not enough and the subject must be done in logarithms.
let forward (trellis: Trellis) (first: int) (past: int) : float =
    let states = trellis.States
    let stride = trellis.Work.Stride
    let slots = trellis.Block.Slots
    let weights = trellis.Work.Weights.Start
    let densities = trellis.Work.Densities.Start
    use matrices = fixed trellis.Matrices
    let mutable logLikelihood = 0.0
    let mutable product = 1.0
    let mutable previous = weights

    for row in first .. past - 1 do
        let alpha = NativePtr.add weights slots[row]
        let density = NativePtr.add densities slots[row]

        let p =
            if row > first then
                NativePtr.add matrices (trellis.Matrix row)
            else
                matrices

        let mutable scale = 0.0

        for j in 0 .. states - 1 do
            let mutable predicted = 0.0

            if row = first then
                predicted <- trellis.Initial[j]
            else
                for k in 0 .. states - 1 do
                    predicted <-
                        predicted
                        + NativePtr.get previous (k * stride) * NativePtr.get p (k * states + j)

            if predicted < LeastPrediction then
                if unreachable trellis first row j then
                    NativePtr.set density (j * stride) 0.0
                else
                    logLikelihood <- nan

            let joint = predicted * NativePtr.get density (j * stride)
            NativePtr.set alpha (j * stride) joint
            scale <- scale + joint

        // The densest state was one that cannot be reached, so the others may all be cut off.
        if scale < LeastPrediction then
            logLikelihood <- nan

        let inverse = 1.0 / scale

        for j in 0 .. states - 1 do
            NativePtr.set alpha (j * stride) (NativePtr.get alpha (j * stride) * inverse)
            NativePtr.set density (j * stride) (NativePtr.get density (j * stride) * inverse)

        previous <- alpha
        logLikelihood <- logLikelihood + trellis.Work.Peaks.Get slots[row]
        product <- product * scale

        // One logarithm for many rows.
        if product < 1e-200 then
            logLikelihood <- logLikelihood + log product
            product <- 1.0

    logLikelihood + log product

/// After `forward`: turns alpha into gamma, and adds the pair posteriors to their groups' counts.
/// `scratch` holds two numbers for each state.
let backward (trellis: Trellis) (first: int) (past: int) (scratch: float[]) (counts: float[]) : unit =
    let states = trellis.States
    let stride = trellis.Work.Stride
    let slots = trellis.Block.Slots
    use matrices = fixed trellis.Matrices
    use totals = fixed counts
    use beta = fixed scratch
    let ahead = NativePtr.add beta states

    for j in 0 .. states - 1 do
        NativePtr.set beta j 1.0

    for row in past - 1 .. -1 .. first + 1 do
        let density = NativePtr.add trellis.Work.Densities.Start slots[row]
        let alpha = NativePtr.add trellis.Work.Weights.Start slots[row - 1]
        let p = NativePtr.add matrices (trellis.Matrix row)
        let pairs = NativePtr.add totals (trellis.Block.Arrivals[row] * states * states)

        for j in 0 .. states - 1 do
            NativePtr.set ahead j (NativePtr.get density (j * stride) * NativePtr.get beta j)

        for k in 0 .. states - 1 do
            let filtered = NativePtr.get alpha (k * stride)
            let mutable sum = 0.0

            for j in 0 .. states - 1 do
                let entry = k * states + j
                let term = NativePtr.get p entry * NativePtr.get ahead j
                NativePtr.set pairs entry (NativePtr.get pairs entry + filtered * term)
                sum <- sum + term

            NativePtr.set beta k sum
            NativePtr.set alpha (k * stride) (filtered * sum)
