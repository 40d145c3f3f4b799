using System.Numerics;

namespace Ehmfm.Wearables;

/// <summary>Pincus's approximate entropy, for m = 2.</summary>
internal static class Entropy
{
    /// <summary>
    /// Φ2 − Φ3, where Φm is the mean log share of the runs of m intervals that lie within <paramref name="tolerance"/> of
    /// a run in every place, itself included. No run spans a break.
    /// </summary>
    public static double Approximate(ReadOnlySpan<Beat> beats, double tolerance)
    {
        // A row is a run of two, with its third interval if it has one. NaN is near nothing.
        using var runs = new Lanes(beats.Length, 3, double.NaN);
        Span<double> first = runs.Numbers(0), second = runs.Numbers(1), third = runs.Numbers(2);
        var (pairs, triples) = (0, 0);
        for (var index = 1; index < beats.Length; index++)
        {
            if (beats[index].Follows)
            {
                (first[pairs], second[pairs]) = (beats[index - 1].Interval, beats[index].Interval);
                if (index + 1 < beats.Length && beats[index + 1].Follows)
                {
                    third[pairs] = beats[index + 1].Interval;
                    triples++;
                }

                pairs++;
            }
        }

        var (pairLogs, tripleLogs) = (0.0, 0.0);
        for (var run = 0; run < pairs; run++)
        {
            var (nearPairs, nearTriples) = CountNear(runs, run, new Vector<double>(tolerance));
            pairLogs += Math.Log((double)nearPairs / pairs);
            tripleLogs += double.IsNaN(third[run]) ? 0 : Math.Log((double)nearTriples / triples);
        }

        return (pairLogs / pairs) - (tripleLogs / triples);
    }

    private static (long Pairs, long Triples) CountNear(in Lanes runs, int run, Vector<double> tolerance)
    {
        Span<Vector<double>> first = runs.Vectors(0), second = runs.Vectors(1), third = runs.Vectors(2);
        Vector<double> a = new(runs.Numbers(0)[run]), b = new(runs.Numbers(1)[run]), c = new(runs.Numbers(2)[run]);
        Vector<long> pairs = default, triples = default;
        for (var index = 0; index < first.Length; index++)
        {
            // A comparison that holds is −1.
            var near = Vector.LessThanOrEqual(Vector.Abs(first[index] - a), tolerance) & Vector.LessThanOrEqual(Vector.Abs(second[index] - b), tolerance);
            pairs -= near;
            triples -= near & Vector.LessThanOrEqual(Vector.Abs(third[index] - c), tolerance);
        }

        return (Vector.Sum(pairs), Vector.Sum(triples));
    }
}
