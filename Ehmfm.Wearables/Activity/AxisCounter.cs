namespace Ehmfm.Wearables;

/// <summary>ActiGraph's published count algorithm for one axis at 30 Hz, with the normal filter.</summary>
internal sealed class AxisCounter
{
    private const int Taps = 8;

    /// <summary>From g to the steps of the first ActiGraph's converter.</summary>
    private const double Gain = 3.0 / 4096 / (2.6 / 256) * 237.5;
    private const double DeadBand = 4;
    private const double Ceiling = 128;

    private readonly double[] state = new double[Taps];
    private double third;
    private int ticks;

    // The band-pass filter, which passes about 0.3 to 1.6 Hz.
    private static ReadOnlySpan<double> Numerator =>
        [-0.009341062898525, -0.025470289659360, -0.004235264826105, 0.044152415456420, 0.036493718347760, -0.011893961934740, -0.022917390623150, -0.006788163862310];

    private static ReadOnlySpan<double> Denominator =>
        [1, -3.63367395910957, 5.03689812757486, -3.09612247819666, 0.50620507633883, 0.32421701566682, -0.15685485875559, 0.0194913020589];

    private double Counts { get; set; }

    /// <summary>Starts as if the axis had always been at this acceleration, so that gravity does not ring as a step.</summary>
    public void Settle(double acceleration)
    {
        var (above, below) = (0.0, 0.0);
        for (var tap = 0; tap < Taps; tap++)
        {
            (above, below) = (above + Numerator[tap], below + Denominator[tap]);
        }

        var output = acceleration * above / below;
        for (var tap = Taps - 1; tap > 0; tap--)
        {
            state[tap - 1] = state[tap] + (Numerator[tap] * acceleration) - (Denominator[tap] * output);
        }

        (third, ticks, Counts) = (0, 0, 0);
    }

    /// <summary>Filters, rectifies and trims one sample in g. The counts grow by the whole part of the mean of each three.</summary>
    public void Add(double acceleration)
    {
        var output = (Numerator[0] * acceleration) + state[0];
        for (var tap = 1; tap < Taps; tap++)
        {
            state[tap - 1] = state[tap] + (Numerator[tap] * acceleration) - (Denominator[tap] * output);
        }

        var size = Math.Abs(Gain * output);
        third += size < DeadBand ? 0 : Math.Floor(Math.Min(size, Ceiling));
        if (++ticks == 3)
        {
            Counts += Math.Floor(third / 3);
            (third, ticks) = (0, 0);
        }
    }

    /// <summary>The counts since they were last taken.</summary>
    public double Take()
    {
        var counts = Counts;
        Counts = 0;
        return counts;
    }
}
