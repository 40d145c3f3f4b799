/// One step in B that does not lower h(B): Newton's for logits, Fisher scoring for intensities.
module internal Ehmfm.Core.TransitionStep

/// The longest step that is taken on trust, in standardised coefficients.
[<Literal>]
let Reach = 3.0

/// M + diag(extra), with a ridge that stops a move that is never seen from running off for ever.
let guarded (score: TransitionScore) (extra: int -> float) : float[,] =
    let order = score.Gradient.Length

    Dense.init order order (fun u v ->
        if u = v then
            score.Information[u, u] * (1.0 + 1e-10) + extra u + 1e-8
        else
            score.Information[u, v])

let private solve (score: TransitionScore) (extra: int -> float) : float[] =
    Dense.solve (guarded score extra) score.Gradient

/// For each coefficient, the squared norm of the score over its set of moves.
let private squaredNorms (chain: Chain) (score: TransitionScore) (setOf: int -> int) : int -> float =
    let terms = score.Gradient.Length / max 1 chain.Moves.Length
    let norms = Array.zeroCreate<float>(chain.Moves.Length + chain.States)

    for u in 0 .. score.Gradient.Length - 1 do
        norms[setOf (u / terms)] <- norms[setOf (u / terms)] + score.Gradient[u] * score.Gradient[u]

    fun u -> norms[setOf (u / terms)]

/// The paper's (M + S'S I)^-1 S: for each origin's logits apart, and for all intensities together.
let stabilized (objective: ITransitionObjective) (score: TransitionScore) : float[] =
    let chain = objective.Chain
    solve score (squaredNorms chain score (fun move -> if objective.Continuous then 0 else chain.Moves[move].From))

/// M^-1 S. Where the information all but vanishes, as for a rate that heads for 0, that step has no bound, and halving
/// it would stall every other move. Such a step is replaced by one that holds each move to about Reach.
let full (objective: ITransitionObjective) (score: TransitionScore) : float[] =
    let step = solve score (fun _ -> 0.0)

    if step |> Array.forall (fun change -> abs change <= Reach) then
        step
    else
        let norm = squaredNorms objective.Chain score id
        solve score (fun u -> sqrt (norm u) / Reach)

/// Halves the step until the objective does not fall.
let take (objective: ITransitionObjective) (coefficients: float[]) (score: TransitionScore) (step: float[]) : float[] =
    let promise = Dense.dot step score.Gradient
    let resolution = 1e-14 * (1.0 + abs score.Objective)

    Seq.init 30 (pown 0.5)
    |> Seq.takeWhile (fun length -> length * promise > resolution)
    |> Seq.map (fun length -> Array.map2 (fun coefficient change -> coefficient + length * change) coefficients step)
    |> Seq.tryFind (fun trial -> objective.Value trial >= score.Objective)
    |> Option.defaultValue coefficients
