/// One form for all the parameters that have the same likelihood, so that two runs at one maximum agree.
module internal Ehmfm.Core.Canonical

/// Turned so that L' Psi^-1 L is diagonal and falling, with each factor's largest whitened loading positive.
let loadings (uniqueVariances: float[]) (source: float[,]) : float[,] =
    let whiten =
        Dense.scaleRows (uniqueVariances |> Array.map (fun variance -> 1.0 / sqrt variance))

    let whitened = whiten source

    let _, rotation =
        Dense.leadingEigenpairs (Dense.columns source) (Dense.multiply (Dense.transpose whitened) whitened)

    let turned = Dense.multiply source rotation
    let byFactor = Dense.transpose (whiten turned)

    let signs =
        Array.init (Dense.columns source) (fun k ->
            if Array.maxBy abs (Dense.row byFactor k) < 0.0 then
                -1.0
            else
                1.0)

    Dense.init (Dense.rows source) signs.Length (fun f k -> signs[k] * turned[f, k])

/// State i of the result is state order[i] of the model. The order must map the chain's moves onto themselves.
let relabel (chain: Chain) (order: int[]) (model: Parameters) : Parameters =
    let terms = model.Coefficients.Length / max 1 chain.Moves.Length

    let pick (byState: 'Part[]) : 'Part[] =
        order |> Array.map (fun state -> byState[state])

    let coefficientsOf (move: Move) : float[] =
        let index =
            chain.Moves
            |> Array.findIndex (fun old -> old.From = order[move.From] && old.To = order[move.To])

        Array.sub model.Coefficients (index * terms) terms

    {
        Initial = pick model.Initial
        Measurement =
            { model.Measurement with
                Means = pick model.Measurement.Means
                Loadings = pick model.Measurement.Loadings
            }
        Coefficients = Array.collect coefficientsOf chain.Moves
    }

/// Each state's share of the rows, from their state probabilities.
let shares (states: int) (posterior: float[]) : float[] =
    let rows = posterior.Length / states
    Array.init states (fun j -> Dense.sum rows (fun row -> posterior[row * states + j]) / float rows)

/// States by falling share of rows, and loadings in their canonical rotation.
let arrange (chain: Chain) (stateShares: float[]) (model: Parameters) : Parameters =
    let order =
        [ 0 .. chain.States - 1 ]
        |> List.sortBy (fun state -> -stateShares[state])
        |> Array.ofList

    let measurement = model.Measurement

    relabel
        chain
        order
        { model with
            Measurement =
                { measurement with
                    Loadings = measurement.Loadings |> Array.map (loadings measurement.UniqueVariances)
                }
        }
