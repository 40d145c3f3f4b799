using Ehmfm.Core;

namespace Ehmfm;

/// <summary>Presents an implementation of the public contract as one of the core's, without boxing it.</summary>
internal readonly struct Bridge<T>(T model) : ITransitions
    where T : struct, ITransitionModel
{
    public bool Continuous => model.Kind == TransitionKind.Continuous;

    public void Evaluate(Batch batch) => model.Evaluate(new TransitionBatch(batch));
}

/// <summary>Compiles the engine for a transition model.</summary>
internal static class Bridge
{
    private static readonly IDynamics Logits = To(default(RunTimeLogits));
    private static readonly IDynamics Intensities = To(default(RunTimeIntensities));

    public static IDynamics To<T>(T model)
        where T : struct, ITransitionModel => new Dynamics<Bridge<T>>(new Bridge<T>(model));

    public static IDynamics To(TransitionKind kind) => kind == TransitionKind.Discrete ? Logits : Intensities;
}
