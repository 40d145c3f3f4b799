using System.Numerics;

namespace Ehmfm.Wearables;

/// <summary>The periodogram of intervals at their own uneven times, so that nothing is made up across a removed beat or a gap.</summary>
internal static class LombScargle
{
    /// <summary>In hertz: half of what five minutes can resolve. Bin k is taken at its middle, (k + ½) steps.</summary>
    private const double Step = 1.0 / 600;

    // 0.04, 0.15 and 0.4 Hz.
    private const int FirstLow = 24;
    private const int FirstHigh = 90;
    private const int End = 240;

    public static double LowOverHigh(ReadOnlySpan<Beat> beats, double mean)
    {
        // For each beat: its deviation, its phase at the current bin, and the turn to the next bin. Padding has a phase of length 0.
        using var columns = new Lanes(beats.Length, 5);
        Span<double> deviation = columns.Numbers(0), cos = columns.Numbers(1), sin = columns.Numbers(2), turnCos = columns.Numbers(3), turnSin = columns.Numbers(4);
        for (var index = 0; index < beats.Length; index++)
        {
            var turn = 2 * Math.PI * Step * (beats[index].Time - beats[0].Time);
            deviation[index] = beats[index].Interval - mean;
            (sin[index], cos[index]) = Math.SinCos((FirstLow + 0.5) * turn);
            (turnSin[index], turnCos[index]) = Math.SinCos(turn);
        }

        var (low, high) = (0.0, 0.0);
        for (var bin = FirstLow; bin < End; bin++)
        {
            (bin < FirstHigh ? ref low : ref high) += PowerAndTurn(columns, beats.Length);
        }

        return high > 0 ? low / high : double.NaN;
    }

    /// <summary>The sum of squares that a cosine and a sine explain at the current bin. It leaves the phases at the next bin.</summary>
    private static double PowerAndTurn(in Lanes columns, int count)
    {
        Span<Vector<double>> deviation = columns.Vectors(0), cos = columns.Vectors(1), sin = columns.Vectors(2), turnCos = columns.Vectors(3), turnSin = columns.Vectors(4);
        Vector<double> sumYC = default, sumYS = default, sumCC = default, sumCS = default;
        for (var index = 0; index < deviation.Length; index++)
        {
            Vector<double> y = deviation[index], c = cos[index], s = sin[index], a = turnCos[index], b = turnSin[index];
            sumYC += y * c;
            sumYS += y * s;
            sumCC += c * c;
            sumCS += c * s;
            cos[index] = (c * a) - (s * b);
            sin[index] = (s * a) + (c * b);
        }

        var (yc, ys, cc, cs) = (Vector.Sum(sumYC), Vector.Sum(sumYS), Vector.Sum(sumCC), Vector.Sum(sumCS));
        var ss = count - cc;
        var determinant = (cc * ss) - (cs * cs);

        // At half of an even pulse the cosine and the sine are one column.
        return determinant > 1e-9 * count * count
            ? ((ss * yc * yc) - (2 * cs * yc * ys) + (cc * ys * ys)) / determinant
            : ((yc * yc) + (ys * ys)) / count;
    }
}
