namespace Ehmfm;

/// <summary>Multinomial logits on any number of terms.</summary>
internal readonly struct RunTimeLogits : ITransitionModel
{
    public TransitionKind Kind => TransitionKind.Discrete;

    public void Evaluate(TransitionBatch batch)
    {
        batch.Predict();
        batch.ApplyLogits();
    }
}

/// <summary>Log-linear intensities on any number of terms.</summary>
internal readonly struct RunTimeIntensities : ITransitionModel
{
    public TransitionKind Kind => TransitionKind.Continuous;

    public void Evaluate(TransitionBatch batch)
    {
        batch.Predict();
        batch.ApplyIntensities();
    }
}
