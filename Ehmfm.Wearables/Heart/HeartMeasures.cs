using System.Collections.Immutable;

namespace Ehmfm.Wearables;

/// <summary>The heart-rate variability of one stretch of normal beats. A measure that the beats do not determine is NaN.</summary>
public readonly record struct HeartMeasures
{
    /// <summary>The measures that get daily summaries, with their names in the table.</summary>
    internal static readonly ImmutableArray<(string Name, Func<HeartMeasures, double> Value)> Summarised =
    [
        ("NNmean", window => window.NNMean), ("NNskew", window => window.NNSkew), ("SDNN", window => window.Sdnn),
        ("lfhf", window => window.LfHf), ("dc", window => window.DecelerationCapacity), ("SD1SD2", window => window.Sd1Sd2),
        ("ApEn", window => window.ApproximateEntropy), ("RMSSD", window => window.Rmssd),
    ];

    /// <summary>The mean interval, in milliseconds.</summary>
    public double NNMean { get; internal init; }

    /// <summary>The intervals' skewness.</summary>
    public double NNSkew { get; internal init; }

    /// <summary>The intervals' standard deviation, in milliseconds.</summary>
    public double Sdnn { get; internal init; }

    /// <summary>The root mean square of successive differences, in milliseconds.</summary>
    public double Rmssd { get; internal init; }

    /// <summary>The Poincaré plot's spread across its diagonal, in milliseconds.</summary>
    public double Sd1 { get; internal init; }

    /// <summary>The Poincaré plot's spread along its diagonal, in milliseconds.</summary>
    public double Sd2 { get; internal init; }

    /// <summary>The ratio of <see cref="Sd1"/> to <see cref="Sd2"/>.</summary>
    public double Sd1Sd2 => Sd2 > 0 ? Sd1 / Sd2 : double.NaN;

    /// <summary>The power from 0.04 to 0.15 Hz over that from 0.15 to 0.4 Hz, in the Lomb-Scargle periodogram.</summary>
    public double LfHf { get; internal init; }

    /// <summary>Deceleration capacity by phase-rectified signal averaging, in milliseconds.</summary>
    public double DecelerationCapacity { get; internal init; }

    /// <summary>Approximate entropy, with m = 2 and r = 0.15 standard deviations.</summary>
    public double ApproximateEntropy { get; internal init; }

    /// <summary>Measures about five minutes of successive normal intervals as they are: none is removed.</summary>
    /// <param name="milliseconds">The intervals, in order.</param>
    /// <exception cref="InputException">An interval is not a positive number.</exception>
    public static HeartMeasures Of(ReadOnlySpan<double> milliseconds)
    {
        var beats = new Beat[milliseconds.Length];
        var time = 0.0;
        for (var index = 0; index < beats.Length; index++)
        {
            time += Require.Positive(milliseconds[index], $"Interval {index + 1}") / 1000;
            beats[index] = new Beat(time, 0, milliseconds[index], Follows: true);
        }

        return Of(beats);
    }

    internal static HeartMeasures Of(ReadOnlySpan<Beat> beats)
    {
        using var scratch = new Lanes(beats.Length, 2);
        var intervals = scratch.Numbers(0)[..beats.Length];
        var differences = scratch.Numbers(1);
        var (pairs, squares) = (0, 0.0);
        for (var index = 0; index < beats.Length; index++)
        {
            intervals[index] = beats[index].Interval;
            if (index > 0 && beats[index].Follows)
            {
                var difference = differences[pairs++] = intervals[index] - intervals[index - 1];
                squares += difference * difference;
            }
        }

        var moments = Moments.Of(intervals);
        var across = Moments.Of(differences[..pairs]).Variance / 2;
        return new HeartMeasures
        {
            NNMean = moments.Mean,
            NNSkew = moments.Skewness,
            Sdnn = Math.Sqrt(moments.Variance),
            Rmssd = Math.Sqrt(squares / pairs),
            Sd1 = Math.Sqrt(across),
            Sd2 = Math.Sqrt((2 * moments.Variance) - across),
            LfHf = moments.Variance > 0 ? LombScargle.LowOverHigh(beats, moments.Mean) : double.NaN,
            DecelerationCapacity = Deceleration(beats),
            ApproximateEntropy = Entropy.Approximate(beats, 0.15 * Math.Sqrt(moments.Variance)),
        };
    }

    /// <summary>
    /// The mean of (X0 + X1 − X−1 − X−2) / 4 over the anchors X0: intervals up to 20% longer than the one before,
    /// outside the first and last 30.
    /// </summary>
    private static double Deceleration(ReadOnlySpan<Beat> beats)
    {
        const int Margin = 30;
        var (sum, anchors) = (0.0, 0);
        for (var index = Margin; index < beats.Length - Margin; index++)
        {
            var four = beats.Slice(index - 2, 4);
            if (four[2].Interval / four[1].Interval is > 1 and <= 1.2 && four[1].Follows && four[2].Follows && four[3].Follows)
            {
                sum += four[2].Interval + four[3].Interval - four[1].Interval - four[0].Interval;
                anchors++;
            }
        }

        return sum / anchors / 4;
    }
}
