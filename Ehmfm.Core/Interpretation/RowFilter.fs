namespace Ehmfm.Core

open System

/// The forward recursion for one subject, a row at a time and without allocating.
/// It works in logarithms, so that a state that has become very unlikely can still come back.
[<Sealed>]
type internal RowFilter(model: Parameters) =
    let states = model.Initial.Length
    let densities = StateDensity.all model.Measurement |> Array.map RowDensity
    let filtered = Array.map log model.Initial
    let joint = Array.zeroCreate<float> states
    let paths = Array.zeroCreate<float> states

    let logSum (logs: float[]) : float =
        let peak = Array.max logs

        if peak = -infinity then
            peak
        else
            peak + log (Dense.sum states (fun j -> exp (logs[j] - peak)))

    /// P(state | the rows so far).
    member _.Probability(state: int) = exp filtered[state]

    member _.Reset() =
        for j in 0 .. states - 1 do
            filtered[j] <- log model.Initial[j]

    /// Takes a row, with P for the move into it, which is empty for a first row. Gives the row's log density
    /// given the earlier ones. If that is not finite, nothing has changed.
    member _.Update(row: ReadOnlySpan<float>, matrix: ReadOnlySpan<float>) : float =
        for j in 0 .. states - 1 do
            for k in 0 .. states - 1 do
                paths[k] <-
                    filtered[k]
                    + log (
                        if matrix.IsEmpty then
                            Dense.kronecker k j
                        else
                            matrix[k * states + j]
                    )

            joint[j] <- logSum paths + densities[j].LogDensity row

        let total = logSum joint

        if Double.IsFinite total then
            for j in 0 .. states - 1 do
                filtered[j] <- joint[j] - total

        total
