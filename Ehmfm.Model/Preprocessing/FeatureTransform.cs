using MathNet.Numerics.Statistics;

namespace Ehmfm;

/// <summary>What preprocessing does to one feature, in the order of its parts. A part that is null does nothing.</summary>
/// <param name="BoxCox">The change of shape.</param>
/// <param name="Kept">The range outside which a cell becomes missing, after the change of shape.</param>
/// <param name="Divisor">What the rest are divided by.</param>
internal sealed record FeatureTransform(BoxCox? BoxCox, (double Lower, double Upper)? Kept, double? Divisor)
{
    /// <summary>Beyond this, squares overflow.</summary>
    private const double LargestValue = 1e100;

    /// <param name="values">The feature's observed values. They must not all be equal.</param>
    /// <param name="steps">The steps to take.</param>
    public static FeatureTransform Estimate(double[] values, Preprocessing steps)
    {
        var boxCox = steps.Transform == Transform.BoxCox ? BoxCox.Estimate(values, values.StandardDeviation()) : null;
        values = boxCox is null ? values : Array.ConvertAll(values, boxCox.Apply);
        var (mean, deviation) = values.MeanStandardDeviation();
        var transform = new FeatureTransform(boxCox, steps.OutlierLimit is { } limit ? (mean - (limit * deviation), mean + (limit * deviation)) : null, null);

        // A feature that is left constant is refused later, by name.
        return steps.Scale && Array.FindAll(values, value => !transform.IsOutlier(value)).StandardDeviation() is > 0 and var divisor
            ? transform with { Divisor = divisor }
            : transform;
    }

    /// <summary>The value after the change of shape, or NaN outside its domain.</summary>
    public double Reshape(double value) => BoxCox is null ? value : BoxCox.Apply(value) is var changed && Math.Abs(changed) <= LargestValue ? changed : double.NaN;

    public bool IsOutlier(double reshaped) => Kept is var (lower, upper) && (reshaped < lower || reshaped > upper);

    /// <summary>A value in the model's units, or NaN if it is outside the domain or an outlier.</summary>
    public double Apply(double value) => Reshape(value) is var reshaped && IsOutlier(reshaped) ? double.NaN : reshaped / (Divisor ?? 1);

    /// <summary>A model's number in the table's own units, or NaN if no value is taken to it.</summary>
    public double Invert(double changed)
    {
        var value = BoxCox?.Invert(changed * (Divisor ?? 1)) ?? changed * (Divisor ?? 1);
        return Math.Abs(value) <= LargestValue ? value : double.NaN;
    }
}
