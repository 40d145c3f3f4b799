namespace Ehmfm.Core

/// How far a fit is from the truth. Each block's error is the mean absolute difference of its entries,
/// or NaN where the fit has another shape than the truth.
[<NoComparison; NoEquality>]
type internal Recovery =
    {
        Initial: float
        Means: float
        Loadings: float
        UniqueVariances: float
        Coefficients: float
        /// Estimate less truth, for each coefficient.
        Deviations: float[]
        Misclassified: float
    }

module internal Recovery =
    /// Each row's likeliest state.
    let likeliest (states: int) (posterior: float[]) : int[] =
        Array.init (posterior.Length / states) (fun row ->
            let mutable best = 0

            for state in 1 .. states - 1 do
                if posterior[row * states + state] > posterior[row * states + best] then
                    best <- state

            best)

    let private meanError (truth: float[]) (found: float[]) : float =
        if truth.Length <> found.Length then
            nan
        else
            Dense.sum truth.Length (fun i -> abs (found[i] - truth[i])) / float truth.Length

    /// Matches the states by their rows, turns the loadings onto the true ones if they may turn, and measures the rest.
    let measure
        (truth: Parameters)
        (trueStates: int[])
        (rotate: bool)
        (fitted: Parameters)
        (posterior: float[])
        : Recovery =
        let states = fitted.Initial.Length

        let order, misclassified =
            Matching.byRows (max states truth.Initial.Length) trueStates (likeliest states posterior)

        let comparable = states = truth.Initial.Length

        let model =
            if comparable then
                Matching.align (Chain.complete states) order rotate truth.Measurement fitted
            else
                fitted

        let error (block: Parameters -> float[]) : float =
            if comparable then
                meanError (block truth) (block model)
            else
                nan

        {
            Initial = error _.Initial
            Means = error (fun source -> Array.concat source.Measurement.Means)
            Loadings =
                error (fun source -> source.Measurement.Loadings |> Array.collect (Seq.cast<float> >> Array.ofSeq))
            UniqueVariances = error _.Measurement.UniqueVariances
            Coefficients = error _.Coefficients
            Deviations =
                if comparable && model.Coefficients.Length = truth.Coefficients.Length then
                    Dense.difference model.Coefficients truth.Coefficients
                else
                    Array.create truth.Coefficients.Length nan
            Misclassified = misclassified
        }
