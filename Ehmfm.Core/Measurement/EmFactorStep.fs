/// The paper's closed-form update (Appendix B.2): each feature is regressed on the factors' posterior.
module internal Ehmfm.Core.EmFactorStep

/// The least unique variance, as a share of the feature's variance, which is 1 in the engine's units.
[<Literal>]
let VarianceFloor = 1e-4

/// With less weight than this a state has no rows to learn from, and keeps its parameters.
[<Literal>]
let LeastWeight = 1e-8

/// A feature's present coefficients on z~ = (1, z), in whitened residuals.
let private present (density: StateDensity) (f: int) : float[] =
    Array.append [| 0.0 |] density.ByFeature[f]

/// sum of gamma E[z~ (r - b' z~)].
let private normalResidual (moments: FactorMoments) (f: int) (b: float[]) : float[] =
    let scores = moments.Scores[f]
    Array.init b.Length (fun k -> moments.Cross[f][k] - Dense.sum b.Length (fun l -> scores[k, l] * b[l]))

/// sum of gamma E[(r - b' z~)^2].
let private squaredError (moments: FactorMoments) (f: int) (b: float[]) : float =
    moments.Squares[f]
    - Dense.dot b moments.Cross[f]
    - Dense.dot b (normalResidual moments f b)

/// A feature's regression on the intercept and its own factors alone.
let private regressWithin (pattern: bool[,]) (moments: FactorMoments) (f: int) : float[] =
    let order = moments.Cross[f].Length
    let free (k: int) : bool = k = 0 || pattern[f, k - 1]

    Dense.solve
        (Dense.init order order (fun k l ->
            if free k && free l then
                moments.Scores[f][k, l]
            else
                Dense.kronecker k l))
        (moments.Cross[f] |> Array.mapi (fun k cross -> if free k then cross else 0.0))

let private regress (pattern: bool[,] option) (density: StateDensity) (moments: FactorMoments) : float[][] =
    let order = density.Factors + 1
    let first = lazy (Dense.inverse moments.Scores[0])

    Array.init density.Features (fun f ->
        let scores = moments.Scores[f]

        if scores[0, 0] < LeastWeight then
            present density f
        elif pattern.IsSome then
            regressWithin pattern.Value moments f
        elif obj.ReferenceEquals(scores, moments.Scores[0]) then
            // Without missing cells all features share one matrix.
            let inverse = first.Value
            Array.init order (fun k -> Dense.sum order (fun l -> inverse[k, l] * moments.Cross[f][l]))
        else
            Dense.solve scores moments.Cross[f])

/// Reads the means and loadings out of each state's coefficients on z~, with feature f's multiplied by scale f.
let private assemble (coefficients: float[][][]) (scales: float[]) (uniqueVariances: float[]) : Measurement =
    {
        Means = coefficients |> Array.map (Array.mapi (fun f b -> scales[f] * b[0]))
        Loadings =
            coefficients
            |> Array.map (fun b -> Dense.init b.Length (b[0].Length - 1) (fun f k -> scales[f] * b[f][k + 1]))
        UniqueVariances = uniqueVariances
    }

let private observedWeight (moments: FactorMoments[]) (f: int) : float =
    Dense.sum moments.Length (fun j -> moments[j].Scores[f][0, 0])

let update (pattern: bool[,] option) (densities: StateDensity[]) (moments: FactorMoments[]) : Measurement =
    let coefficients = Array.map2 (regress pattern) densities moments

    let uniqueVariance (f: int) (variance: float) : float =
        let weight = observedWeight moments f

        let error =
            Dense.sum moments.Length (fun j -> squaredError moments[j] f (coefficients[j][f]))

        if weight < LeastWeight then
            variance
        else
            max VarianceFloor (variance * error / weight)

    let shifted =
        assemble coefficients densities[0].Deviations (Array.mapi uniqueVariance densities[0].UniqueVariances)

    for j in 0 .. densities.Length - 1 do
        Dense.addScaled shifted.Means[j] 1.0 densities[j].Mean

    shifted

/// The log-likelihood's gradient in mu, L and log psi. By Fisher's identity it is that of the EM objective.
let gradient (densities: StateDensity[]) (moments: FactorMoments[]) : Measurement =
    let features = densities[0].Features

    let coefficients =
        densities |> Array.map (fun density -> Array.init features (present density))

    let logVariance (f: int) : float =
        let error =
            Dense.sum moments.Length (fun j -> squaredError moments[j] f (coefficients[j][f]))

        0.5 * (error - observedWeight moments f)

    assemble
        (Array.map2 (fun state -> Array.mapi (normalResidual state)) moments coefficients)
        densities[0].InverseDeviations
        (Array.init features logVariance)
