using System.Collections.Immutable;

namespace Ehmfm;

/// <summary>What one simulated panel showed, as the plain numbers that a checkpoint keeps. One that could not be fitted has none.</summary>
internal sealed record Replicate(double[] Numbers)
{
    /// <summary>The numbers begin with these. Then come whether the fit converged, each criterion's choice, and the coefficients' deviations.</summary>
    public static ImmutableArray<string> Measures { get; } = ["initial", "means", "loadings", "uniqueVariances", "coefficients", "misclassified", "misclassifiedByTruth"];

    private static readonly Criterion[] Criteria = Enum.GetValues<Criterion>();

    public bool Failed => Numbers.Length == 0;

    public bool Converged => !Failed && Numbers[Measures.Length] == 1;

    public static Replicate Of(Core.Recovery recovery, double misclassifiedByTruth, bool converged, ModelSelection? selection) => new(
    [
        recovery.Initial, recovery.Means, recovery.Loadings, recovery.UniqueVariances, recovery.Coefficients, recovery.Misclassified, misclassifiedByTruth,
        converged ? 1 : 0,
        .. Criteria.Select(criterion => selection?.Best(criterion)).SelectMany(cell => (double[])[cell?.States ?? double.NaN, cell?.Factors ?? double.NaN]),
        .. recovery.Deviations,
    ]);

    public double Measure(int index) => At(index);

    /// <summary>NaN where the criterion chose nothing.</summary>
    public (double States, double Factors) Choice(Criterion criterion) => (At(Measures.Length + 1 + (2 * (int)criterion)), At(Measures.Length + 2 + (2 * (int)criterion)));

    public double Deviation(int coefficient) => At(Measures.Length + 1 + (2 * Criteria.Length) + coefficient);

    private double At(int index) => Failed ? double.NaN : Numbers[index];
}
