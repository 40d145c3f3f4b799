namespace Ehmfm;

/// <summary>How time enters the moves between states.</summary>
public enum TransitionKind
{
    /// <summary>Each row is one step after the last: log(P_kj / P_kk) = x'B_kj.</summary>
    Discrete,

    /// <summary>Moves happen at any time, at rates with log q_kj = x'B_kj, and P = exp(gap Q).</summary>
    Continuous,
}

/// <summary>
/// The contract between the engine and a model of transitions. The engine is compiled for each struct that implements it,
/// and calls it from several threads at once.
/// </summary>
public interface ITransitionModel
{
    /// <summary>Whether <see cref="Evaluate"/> ends in logits or in intensities.</summary>
    TransitionKind Kind { get; }

    /// <summary>
    /// Writes x'B for every move into the batch's predictors, and then calls
    /// <see cref="TransitionBatch.ApplyLogits"/> or <see cref="TransitionBatch.ApplyIntensities"/>.
    /// </summary>
    void Evaluate(TransitionBatch batch);
}
