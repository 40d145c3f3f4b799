/// One-step-ahead pseudo-residuals: each cell's place in the distribution that the subject's earlier rows predict
/// for it, as a normal quantile. Under the model a feature's residuals are independent and standard normal.
module internal Ehmfm.Core.Residuals

open System
open MathNet.Numerics

/// P(state | earlier rows), row by row.
let predictions (engine: IEngine) (model: Parameters) : float[] =
    let states = model.Initial.Length
    let filtered = engine.Filter model
    let matrices = engine.Matrices model.Coefficients
    let groups = engine.Panel.Groups.OfRow

    Array.init filtered.Length (fun index ->
        let row, j = index / states, index % states

        if groups[row] < 0 then
            model.Initial[j]
        else
            Dense.sum states (fun k ->
                filtered[(row - 1) * states + k]
                * matrices[(groups[row] * states + k) * states + j]))

/// The standard normal quantile.
let private quantile (probability: float) : float =
    -sqrt 2.0 * SpecialFunctions.ErfcInv(2.0 * probability)

/// One feature's residuals, NaN where it is missing.
let ofFeature (measurement: Measurement) (predicted: float[]) (sequences: Sequences) (f: int) : float[] =
    let states = measurement.Means.Length
    let means = measurement.Means |> Array.map (fun mean -> mean[f])

    let scales =
        measurement.Loadings
        |> Array.map (fun loadings ->
            let own = Dense.row loadings f
            1.0 / sqrt (2.0 * (Dense.dot own own + measurement.UniqueVariances[f])))

    Array.init sequences.Rows (fun row ->
        let y = sequences.Values[row * sequences.Features + f]
        // The nearer tail keeps its accuracy far out.
        let side =
            if y > Dense.sum states (fun j -> predicted[row * states + j] * means[j]) then
                1.0
            else
                -1.0

        if Double.IsNaN y then
            nan
        else
            let tail =
                Dense.sum states (fun j ->
                    0.5
                    * predicted[row * states + j]
                    * SpecialFunctions.Erfc(side * (y - means[j]) * scales[j]))

            -side * quantile (Math.Clamp(tail, 1e-300, 1.0 - 1e-16)))

/// The correlation of residuals that lie `lag` rows apart within a subject.
let autocorrelation (starts: int[]) (residuals: float[]) (lag: int) : float =
    let earlier = Array.create residuals.Length nan

    for subject in 0 .. starts.Length - 2 do
        let pairs = starts[subject + 1] - starts[subject] - lag

        if pairs > 0 then
            Array.Copy(residuals, starts[subject], earlier, starts[subject] + lag, pairs)

    let struct (correlation, _) = Association.correlation earlier residuals
    correlation
