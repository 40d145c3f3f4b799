/// Parameters from a guess at each row's state: factor analysis in each group, and B fitted to the moves between them.
module internal Ehmfm.Core.Start

/// A one in ten chance of leaving in a step, or in a median gap, whatever the covariates.
let private sluggish (chain: Chain) (terms: int) : float[] =
    Array.init (chain.Moves.Length * terms) (fun index ->
        if index % terms = 0 then
            log (0.1 / float (chain.States - 1))
        else
            0.0)

let private fitMoves (objective: ITransitionObjective) (terms: int) : float[] =
    let mutable coefficients = sluggish objective.Chain terms
    let mutable left = 6

    while left > 0 do
        let score = objective.Score coefficients
        let step = TransitionStep.full objective score
        coefficients <- TransitionStep.take objective coefficients score step
        left <- if Dense.dot step score.Gradient < 1.0 then 0 else left - 1

    coefficients

/// The engine must gather Covariances.
let fromStates (engine: IEngine) (factors: int[]) (states: int[]) : Parameters =
    let features = engine.Panel.Sequences.Features

    let refit (measurement: Measurement) : Measurement * Expectation =
        let expectation = engine.Assume(measurement, states)
        let covariances = Array.map2 Covariances.read expectation.Densities expectation.Sums
        ExactFactorStep.solve 4 0.05 factors expectation.Densities covariances, expectation

    let rough, _ =
        refit
            {
                Means = factors |> Array.map (fun _ -> Array.zeroCreate features)
                Loadings = factors |> Array.map (fun _ -> Array2D.zeroCreate features 0)
                UniqueVariances = Array.create features 0.5
            }

    // The second pass fills missing cells from each group's own model, not from the overall mean.
    let measurement, expectation = refit rough

    {
        Initial =
            expectation.FirstStates
            |> Array.map (fun count -> count + 1.0)
            |> Coordinates.initialFrom
        Measurement = measurement
        Coefficients = fitMoves engine.Transitions engine.Panel.Sequences.Terms
    }
