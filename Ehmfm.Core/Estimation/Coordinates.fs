/// Parameters as one vector without constraints but the floors: log pi, the means, the loadings, log psi and B.
module internal Ehmfm.Core.Coordinates

/// No state's initial probability goes below this, so that it can come back, and so that its logarithm is finite.
[<Literal>]
let LeastInitial = 1e-12

/// Probabilities in proportion to the weights.
let initialFrom (weights: float[]) : float[] =
    let total = Array.sum weights
    let floored = weights |> Array.map (fun weight -> max LeastInitial (weight / total))
    let flooredTotal = Array.sum floored
    floored |> Array.map (fun probability -> probability / flooredTotal)

/// Lays the parts end to end as they are.
let join (initial: float[]) (measurement: Measurement) (coefficients: float[]) : float[] =
    let flatten (a: float[,]) : float[] =
        let flat = Array.zeroCreate<float> a.Length
        System.Buffer.BlockCopy(a, 0, flat, 0, a.Length * sizeof<float>)
        flat

    Array.concat
        [|
            initial
            yield! measurement.Means
            yield! Array.map flatten measurement.Loadings
            measurement.UniqueVariances
            coefficients
        |]

let ofParameters (model: Parameters) : float[] =
    join
        (model.Initial
         |> Array.map (fun probability -> log (max LeastInitial probability)))
        { model.Measurement with
            UniqueVariances = Array.map log model.Measurement.UniqueVariances
        }
        model.Coefficients

/// The model moved along a direction, and kept above the floors. No logarithm moves further than `reach`.
let advance (model: Parameters) (direction: float[]) (length: float) (reach: float) : Parameters =
    let position = ref -1

    let next () : float =
        position.Value <- position.Value + 1
        length * direction[position.Value]

    let nextBounded () : float = max -reach (min reach (next ()))
    let measurement = model.Measurement

    let initial =
        model.Initial
        |> Array.map (fun probability -> max LeastInitial probability * exp (nextBounded ()))

    let means = measurement.Means |> Array.map (Array.map (fun mean -> mean + next ()))

    let loadings =
        measurement.Loadings
        |> Array.map (fun a -> Dense.init (Dense.rows a) (Dense.columns a) (fun f k -> a[f, k] + next ()))

    let uniqueVariances =
        measurement.UniqueVariances
        |> Array.map (fun variance -> max EmFactorStep.VarianceFloor (variance * exp (nextBounded ())))

    {
        Initial = initialFrom initial
        Measurement =
            {
                Means = means
                Loadings = loadings
                UniqueVariances = uniqueVariances
            }
        Coefficients =
            model.Coefficients
            |> Array.map (fun coefficient -> coefficient + nextBounded ())
    }

/// The paper's second stopping statistic: the mean absolute change of the parameters.
let meanChange (before: Parameters) (after: Parameters) : float =
    let a = join before.Initial before.Measurement before.Coefficients
    let b = join after.Initial after.Measurement after.Coefficients
    Dense.sum a.Length (fun i -> abs (a[i] - b[i])) / float a.Length
