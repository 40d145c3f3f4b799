namespace Ehmfm.Wearables;

/// <summary>The counts at each minute of the clock, over one day or many, and the daily rhythm that they show.</summary>
internal sealed class DayProfile
{
    private const int Length = Calendar.DayMinutes;

    private static readonly (double Sin, double Cos)[] Phases = [.. Enumerable.Range(0, Length).Select(minute => Math.SinCos(2 * Math.PI * minute / Length))];

    private readonly double[] sums = new double[Length];
    private readonly int[] seen = new int[Length];

    public void Add(List<Minute> minutes)
    {
        foreach (var minute in minutes)
        {
            if (minute.Wear == Wear.Worn)
            {
                sums[minute.OfDay] += minute.Counts;
                seen[minute.OfDay]++;
            }
        }
    }

    /// <summary>
    /// The least-squares fit of mesor + amplitude × cos(2π (hour − acrophase) / 24). Less than half of the clock does not settle it.
    /// </summary>
    public (double Mesor, double Amplitude, double Acrophase) Cosinor()
    {
        if (seen.Count(times => times > 0) < Length / 2)
        {
            return (double.NaN, double.NaN, double.NaN);
        }

        var (total, meanY, meanC, meanS) = ((double)seen.Sum(), 0.0, 0.0, 0.0);
        for (var minute = 0; minute < Length; minute++)
        {
            meanY += sums[minute];
            meanC += seen[minute] * Phases[minute].Cos;
            meanS += seen[minute] * Phases[minute].Sin;
        }

        (meanY, meanC, meanS) = (meanY / total, meanC / total, meanS / total);
        var (cc, cs, ss, yc, ys) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for (var minute = 0; minute < Length; minute++)
        {
            var (y, c, s) = (sums[minute] - (seen[minute] * meanY), Phases[minute].Cos - meanC, Phases[minute].Sin - meanS);
            (cc, cs, ss) = (cc + (seen[minute] * c * c), cs + (seen[minute] * c * s), ss + (seen[minute] * s * s));
            (yc, ys) = (yc + (y * c), ys + (y * s));
        }

        var determinant = (cc * ss) - (cs * cs);
        var (cosine, sine) = (((ss * yc) - (cs * ys)) / determinant, ((cc * ys) - (cs * yc)) / determinant);
        var amplitude = double.Hypot(cosine, sine);
        var acrophase = amplitude > 1e-9 * meanY ? ((Math.Atan2(sine, cosine) * 12 / Math.PI) + 24) % 24 : double.NaN;
        return (meanY - (cosine * meanC) - (sine * meanS), amplitude, acrophase);
    }

    /// <summary>The mean counts of the least active 5 hours and the most active 10, and (M10 − L5) / (M10 + L5).</summary>
    public (double L5, double M10, double RelativeAmplitude) RestActivity()
    {
        var (least, most) = (Extreme(5 * 60, double.MinNumber), Extreme(10 * 60, double.MaxNumber));
        return (least, most, (most - least) / (most + least));
    }

    /// <summary>Over every stretch of the clock, round midnight too, that has counts for at least half of its minutes.</summary>
    private double Extreme(int span, Func<double, double, double> better)
    {
        // Running totals over two turns of the clock. They never fall, so no stretch's sum is below 0.
        Span<double> totals = stackalloc double[Length + span];
        Span<int> known = stackalloc int[Length + span];
        for (var index = 1; index < totals.Length; index++)
        {
            var minute = (index - 1) % Length;
            totals[index] = totals[index - 1] + (seen[minute] > 0 ? sums[minute] / seen[minute] : 0);
            known[index] = known[index - 1] + Math.Sign(seen[minute]);
        }

        var best = double.NaN;
        for (var first = 0; first < Length; first++)
        {
            if (known[first + span] - known[first] is var count && 2 * count >= span)
            {
                best = better(best, (totals[first + span] - totals[first]) / count);
            }
        }

        return best;
    }
}
