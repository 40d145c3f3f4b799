using Ehmfm.Core;

namespace Ehmfm;

/// <summary>The fits to resamples of subjects, with their states numbered as the model's.</summary>
internal sealed record Resamples(Parameters[] Models, IReadOnlyList<string> Warnings)
{
    public static Resamples None { get; } = new([], []);
}
