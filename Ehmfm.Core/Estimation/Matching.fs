/// Brings a model into another's labels and rotation, which the likelihood cannot tell apart, so that they can be compared.
module internal Ehmfm.Core.Matching

/// For each of the target's states, the model's state that is most like it in means and covariance.
let byParameters (target: Measurement) (model: Measurement) : int[] =
    let features = target.UniqueVariances.Length

    let common (loadings: float[,]) : float[,] =
        Dense.multiply loadings (Dense.transpose loadings)

    let wanted = Array.map common target.Loadings
    let found = Array.map common model.Loadings

    let variances =
        target.UniqueVariances
        |> Array.mapi (fun f unique -> unique + (wanted |> Array.averageBy (fun state -> state[f, f])))

    let distance (a: int) (b: int) : float =
        Dense.sum features (fun f ->
            let spread =
                Dense.sum features (fun g -> pown (wanted[a][f, g] - found[b][f, g]) 2 / variances[g])

            (pown (target.Means[a][f] - model.Means[b][f]) 2 + spread / float features)
            / variances[f])

    Assignment.cheapest (Dense.init wanted.Length found.Length distance)

/// For each true state, the found state that makes the most rows agree, and the share of rows that still do not.
/// Where one side has fewer states, the order runs on into states that it lacks.
let byRows (states: int) (truth: int[]) (found: int[]) : int[] * float =
    let agreement = Array2D.zeroCreate<float> states states

    for row in 0 .. truth.Length - 1 do
        agreement[truth[row], found[row]] <- agreement[truth[row], found[row]] + 1.0

    let order = Assignment.cheapest (Array2D.map (~-) agreement)

    order,
    1.0
    - Dense.sum states (fun state -> agreement[state, order[state]])
      / float truth.Length

/// The model with its states in this order, and each state's loadings turned onto the target's (orthogonal Procrustes).
/// Loadings with a pattern are only reflected, and ones with another number of factors are left alone.
let align (chain: Chain) (order: int[]) (rotate: bool) (target: Measurement) (model: Parameters) : Parameters =
    let relabelled = Canonical.relabel chain order model

    let whiten =
        Dense.scaleRows (target.UniqueVariances |> Array.map (fun variance -> 1.0 / sqrt variance))

    let turn (wanted: float[,]) (found: float[,]) : float[,] =
        if Dense.columns wanted <> Dense.columns found then
            found
        elif rotate then
            Dense.multiply found (Dense.procrustes (whiten found) (whiten wanted))
        else
            let overlap = Dense.multiply (Dense.transpose (whiten found)) (whiten wanted)

            found
            |> Array2D.mapi (fun _ k loading -> if overlap[k, k] < 0.0 then -loading else loading)

    { relabelled with
        Measurement =
            { relabelled.Measurement with
                Loadings = Array.map2 turn target.Loadings relabelled.Measurement.Loadings
            }
    }
