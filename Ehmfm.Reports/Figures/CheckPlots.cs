using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace Ehmfm.Reports;

/// <summary>The figures that judge a fit: its convergence and its residuals.</summary>
internal static class CheckPlots
{
    private static readonly LineStyle[] Styles = [LineStyle.Solid, LineStyle.LongDash, LineStyle.DashDot];

    /// <summary>Null if the run was at its final value from the first iterations on.</summary>
    public static Figure? Convergence(double[] trace)
    {
        DataPoint[] points = [.. trace.Select((value, index) => new DataPoint(index + 1, Math.Log(trace[^1] - value))).Where(point => point.Y > Math.Log(1e-7))];
        if (points.Length < 2)
        {
            return null;
        }

        var chart = new Chart("Convergence of the winning run");
        chart.Numbers(new LinearAxis { MinimumMajorStep = 1 }, AxisPosition.Bottom, "Iteration");
        chart.Numbers(new RatioAxis(), AxisPosition.Left, "Still to gain");
        chart.Line(points, Palette.Ink, 1.6);
        return chart.ToFigure("convergence", 270);
    }

    public static Figure NormalPlot(IReadOnlyList<ResidualSummary> features)
    {
        var chart = new Chart("Normal plot of the residuals");
        chart.Numbers(new LinearAxis { Minimum = -3.7, Maximum = 3.7, MajorStep = 1 }, AxisPosition.Bottom, "Normal quantile");
        chart.Numbers(new LinearAxis(), AxisPosition.Left, "Residual");
        chart.Line([new(-3.5, -3.5), new(3.5, 3.5)], Palette.Signed(0.5), 5);
        Lines(chart, features, feature => feature.Quantiles.Select(point => new DataPoint(point.Expected, point.Observed)), point => Math.Abs(point.Y - point.X));
        return chart.ToFigure("residual-normal-plot", 320);
    }

    public static Figure Autocorrelation(IReadOnlyList<ResidualSummary> features)
    {
        var chart = new Chart("Autocorrelation of the residuals");
        var lags = features[0].Autocorrelations.Length;
        chart.Numbers(new LinearAxis { MajorStep = 1 }, AxisPosition.Bottom, "Rows apart");
        chart.Numbers(new LinearAxis { MinimumRange = 0.4 }, AxisPosition.Left, "Correlation");
        chart.Line([new(1, 0), new(lags, 0)], Palette.Signed(0.5), 5);
        Lines(chart, features, feature => feature.Autocorrelations.Select((value, lag) => new DataPoint(lag + 1, value)), point => double.IsNaN(point.Y) ? 0 : Math.Abs(point.Y));
        return chart.ToFigure("residual-autocorrelation", 320);
    }

    /// <summary>A line for each feature. The three that stray furthest from what the model expects are dark, and named.</summary>
    private static void Lines(Chart chart, IReadOnlyList<ResidualSummary> features, Func<ResidualSummary, IEnumerable<DataPoint>> points, Func<DataPoint, double> stray)
    {
        var ranked = features.OrderByDescending(feature => points(feature).Select(stray).DefaultIfEmpty().Max()).ToList();
        foreach (var feature in ranked.Skip(Styles.Length))
        {
            chart.Line(points(feature), Palette.Muted, 0.8);
        }

        foreach (var (feature, style, label) in ranked.Zip(Styles, Lettering.Labels(ranked.Select(feature => feature.Feature))))
        {
            chart.Line(points(feature), Palette.Ink, 1.7, style);
            chart.Key(new LineSeries { Title = label, Color = Palette.Ink, StrokeThickness = 1.7, LineStyle = style });
        }
    }
}
