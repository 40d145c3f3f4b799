/// The observed information of the whole likelihood, by differences of its exact gradient.
/// Everything is in the engine's units and in Coordinates.
module internal Ehmfm.Core.Information

/// With a smaller unique variance the likelihood bends too sharply for a one-sided difference.
[<Literal>]
let private SharpVariance = 0.02

let private gradientWith (engine: IEngine) (model: Parameters) (ofCoefficients: unit -> float[]) : float[] =
    let expectation = engine.Expect model
    let subjects = Array.sum expectation.FirstStates

    Coordinates.join
        (Array.map2 (fun count probability -> count - subjects * probability) expectation.FirstStates model.Initial)
        (EmFactorStep.gradient
            expectation.Densities
            (Array.map2 FactorMoments.read expectation.Densities expectation.Sums))
        (ofCoefficients ())

/// The engine must gather FactorMoments.
let gradient (engine: IEngine) (model: Parameters) : float[] =
    gradientWith engine model (fun () -> (engine.Transitions.Score model.Coefficients).Gradient)

/// A number for each coordinate: of the initial probabilities, means, loadings, unique variances and coefficients.
let private layOut
    (model: Parameters)
    (initial: int -> float)
    (mean: int -> float)
    (loading: int -> int -> int -> float)
    (variance: int -> float)
    (coefficient: float)
    : float[] =
    let measurement = model.Measurement
    let features = measurement.UniqueVariances.Length

    Coordinates.join
        (Array.init model.Initial.Length initial)
        {
            Means = measurement.Means |> Array.map (fun _ -> Array.init features mean)
            Loadings =
                measurement.Loadings
                |> Array.mapi (fun j loadings -> Dense.init features (Dense.columns loadings) (loading j))
            UniqueVariances = Array.init features variance
        }
        (Array.create model.Coefficients.Length coefficient)

/// The coordinates that may vary. A parameter on its bound is held there, and so is the largest initial probability,
/// since only their ratios matter. `isFree` takes a loading's state, feature and factor.
let free (subjects: int) (isFree: int -> int -> int -> bool) (model: Parameters) : int[] =
    let flag (varies: bool) : float = if varies then 1.0 else 0.0
    let reference = System.Array.IndexOf(model.Initial, Array.max model.Initial)
    let floored = Diagnostics.flooredFeatures model.Measurement

    let flags =
        layOut
            model
            (fun j -> flag (j <> reference && float subjects * model.Initial[j] > 0.01))
            (fun _ -> 1.0)
            (fun j f k -> flag (isFree j f k))
            (fun f -> flag (not (Array.contains f floored)))
            1.0

    Array.init flags.Length id |> Array.filter (fun u -> flags[u] = 1.0)

/// Directions that turn two of a state's factors into each other, and so change nothing.
/// Two factors can turn if the same features load on both.
let private rotations (isFree: int -> int -> int -> bool) (model: Parameters) : seq<float[]> =
    let zero (_: int) : float = 0.0

    seq {
        for state, loadings in Array.indexed model.Measurement.Loadings do
            for a in 0 .. Dense.columns loadings - 1 do
                for b in 0 .. a - 1 do
                    let turn (j: int) (f: int) (k: int) : float =
                        Dense.kronecker j state
                        * (Dense.kronecker k a * loadings[f, b] - Dense.kronecker k b * loadings[f, a])

                    if
                        Seq.init (Dense.rows loadings) id
                        |> Seq.forall (fun f -> isFree state f a = isFree state f b)
                    then
                        layOut model zero zero turn zero 0.0
    }

/// Gives each rotation as much information as a mean has. That fixes it, and leaves alone all that does not turn with it.
let private fixRotations (information: float[][]) (coordinates: int[]) (rows: int) (directions: seq<float[]>) : unit =
    for direction in directions do
        let turn = coordinates |> Array.map (fun u -> direction[u])
        let weight = float rows / max 1e-12 (Dense.dot turn turn)

        for u in 0 .. turn.Length - 1 do
            if turn[u] <> 0.0 then
                Dense.addScaled information[u] (weight * turn[u]) turn

/// Minus the Hessian over the given coordinates, of which the coefficients must be the last, with the rotations fixed.
let observed
    (engine: IEngine)
    (isFree: int -> int -> int -> bool)
    (coordinates: int[])
    (model: Parameters)
    : float[][] =
    let variances = model.Measurement.UniqueVariances
    let deviation (f: int) : float = sqrt variances[f]

    let units =
        layOut model (fun _ -> 1.0) deviation (fun _ f _ -> deviation f) (fun _ -> 1.0) 1.0

    let firstCoefficient = coordinates.Length - model.Coefficients.Length
    let center = gradient engine model

    // By symmetry the coefficients' own rows hold their cross terms, so other rows need no pass over the transitions.
    let gradientAt (index: int) (step: float) : float[] =
        let direction = Array.zeroCreate<float> units.Length
        direction[coordinates[index]] <- 1.0
        let moved = Coordinates.advance model direction step 1.0

        if index >= firstCoefficient then
            gradient engine moved
        else
            gradientWith
                engine
                { moved with
                    Coefficients = model.Coefficients
                }
                (fun () -> model.Coefficients)

    let row (index: int) : float[] =
        let central = index >= firstCoefficient || Array.min variances < SharpVariance
        let step = units[coordinates[index]] * (if central then 1e-4 else 1e-7)
        let ahead = gradientAt index step
        let behind = if central then gradientAt index -step else center
        let span = if central then 2.0 * step else step
        coordinates |> Array.map (fun u -> (behind[u] - ahead[u]) / span)

    let information = Array.init coordinates.Length row

    for u in 0 .. coordinates.Length - 1 do
        for v in 0 .. u - 1 do
            if u < firstCoefficient || v >= firstCoefficient then
                information[u][v] <- 0.5 * (information[u][v] + information[v][u])

            information[v][u] <- information[u][v]

    fixRotations information coordinates engine.Panel.Sequences.Rows (rotations isFree model)
    information
