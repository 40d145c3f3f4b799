/// What a given model says about given rows. Nothing is rescaled, so parameters are in the rows' own units.
module internal Ehmfm.Core.Evaluation

open System

let ask
    (machine: Machine)
    (dynamics: IDynamics)
    (chain: Chain)
    (model: Parameters)
    (sequences: Sequences)
    (question: Func<IEngine, 'Answer>)
    : 'Answer =
    use panel =
        new TiledPanel(sequences, Scaling.identity sequences, dynamics.Continuous)

    let factors = model.Measurement.Loadings |> Array.map Dense.columns |> Array.max
    use engine = dynamics.Engine(machine, chain, factors, panel, None)
    question.Invoke engine
