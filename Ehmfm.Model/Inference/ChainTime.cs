namespace Ehmfm;

/// <summary>A span of time as the chain counts it: as it is in continuous time, and in steps in discrete time.</summary>
internal static class ChainTime
{
    public static double Of(ModelDefinition model, double time, double step, string name)
    {
        Require.NotNegative(time, name);
        if (model.Transitions == TransitionKind.Continuous)
        {
            return time;
        }

        var steps = Math.Round(time / step);
        return Math.Abs((time / step) - steps) <= 1e-4 * Math.Max(1, steps)
            ? steps
            : throw new InputException($"{name} must be a multiple of {Wording.Number(step)}, the step of this discrete model, but is {Wording.Number(time)}.");
    }
}
