using OxyPlot.Axes;

namespace Ehmfm.Reports;

/// <summary>An axis of natural logarithms, labelled with round ratios, whether they span 0.98 to 1.02 or many powers of ten.</summary>
internal sealed class RatioAxis : LinearAxis
{
    public RatioAxis() => LabelFormatter = logarithm => Format.Tick(Math.Exp(logarithm));

    public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        var (low, high) = (Math.Exp(Math.Max(-600, ActualMinimum)), Math.Exp(Math.Min(600, ActualMaximum)));
        var decades = Math.Log10(high / low);
        IEnumerable<double> ratios;
        if (decades < 0.36)
        {
            var power = Math.Pow(10, Math.Floor(Math.Log10((high - low) / 5)));
            var step = power * ((double[])[1, 2, 5, 10]).First(multiple => (high - low) / (power * multiple) <= 5.5);
            ratios = Enumerable.Range(0, 7).Select(i => step * (Math.Ceiling(low / step) + i));
        }
        else
        {
            var stride = (int)Math.Ceiling(decades / 5);
            double[] multiples = decades switch { < 1.1 => [1, 1.5, 2, 3, 5, 7], < 2.3 => [1, 2, 5], _ => [1] };
            var powers = Enumerable.Range((int)Math.Floor(Math.Log10(low)), (int)decades + 2).Where(power => power % stride == 0);
            ratios = powers.SelectMany(power => multiples.Select(multiple => multiple * Math.Pow(10, power)));
        }

        majorLabelValues = majorTickValues = [.. ratios.Where(ratio => ratio >= low && ratio <= high).Select(ratio => Math.Log(ratio))];
        minorTickValues = [];
    }
}
