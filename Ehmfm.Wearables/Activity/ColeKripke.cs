namespace Ehmfm.Wearables;

/// <summary>Cole and Kripke's sleep score for one-minute epochs, with the scaling that ActiLife gives ActiGraph counts.</summary>
internal static class ColeKripke
{
    private const int Before = 4;
    private const int After = 2;

    private static ReadOnlySpan<double> Weights => [106, 54, 58, 76, 230, 74, 67];

    /// <summary>Asleep if 0.001 × Σ weight × min(counts / 100, 300) is below 1, over the minutes t − 4 to t + 2. Missing counts are 0.</summary>
    public static IEnumerable<Minute> Score(IEnumerable<Minute> minutes, double countScale) => Neighbourhood.Map(minutes, Before, After, (near, index) =>
    {
        // In whole counts, so that a score of exactly 1 is not left to rounding.
        var sum = 0.0;
        for (var other = 0; other < near.Length; other++)
        {
            sum += Weights[Before + other - index] * Math.Min(countScale * near[other].Counts, 30_000);
        }

        return near[index] with { Asleep = sum < 100_000 };
    });
}
