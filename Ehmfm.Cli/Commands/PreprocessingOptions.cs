using System.CommandLine;
using System.Globalization;
using static Ehmfm.Cli.OptionKinds;

namespace Ehmfm.Cli;

/// <summary>The options that choose rows and change values before a fit.</summary>
internal sealed class PreprocessingOptions
{
    private static readonly string[] Timestamps = ["yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd HH:mmK"];

    private readonly Option<Transform?> transform = Choice<Transform>("--transform", "boxcox makes each feature less skewed. [default: none]");
    private readonly Option<double?> outliers = Real("--outliers", "Make cells missing that are over this many standard deviations from their feature's mean.");
    private readonly Option<bool> scale = new("--scale") { Description = "Divide each feature by its standard deviation." };
    private readonly Option<Centering?> center = Center();
    private readonly Option<TimePoint?> from = Time("--from", "Fit no row before this number or ISO date.", TimeSpan.Zero);
    private readonly Option<TimePoint?> until = Time("--until", "Fit no row after this number or ISO date.", TimeSpan.FromDays(1) - TimeSpan.FromMicroseconds(1));
    private readonly Option<double?> first = Real("--first", "Fit only this much time from each subject's first row.");
    private readonly Option<double?> every = Real("--every", "Fit only each subject's best run of rows this far apart, for a discrete model.");
    private readonly Option<int?> minRows = Whole("--min-rows", 1, "Leave out subjects with fewer rows of data.");

    public static Option<Centering?> Center() => Choice<Centering>("--center", "subject subtracts each subject's own means. [default: none]");

    public void AddTo(Command command) => Array.ForEach<Option>([transform, outliers, scale, center, from, until, first, every, minRows], command.Add);

    public Preprocessing Values(ParseResult parsed) => new()
    {
        Transform = parsed.GetValue(transform) ?? Transform.None,
        OutlierLimit = parsed.GetValue(outliers),
        Scale = parsed.GetValue(scale),
        Center = parsed.GetValue(center) ?? Centering.None,
    };

    public RowSelection Rows(ParseResult parsed) =>
        new() { From = parsed.GetValue(from), Until = parsed.GetValue(until), First = parsed.GetValue(first), Every = parsed.GetValue(every), MinRows = parsed.GetValue(minRows) };

    /// <summary>A date alone stands for its time <paramref name="ofDay"/>, so that a window holds both of its end days.</summary>
    private static Option<TimePoint?> Time(string name, string description, TimeSpan ofDay) => Parsed<TimePoint?>(
        name,
        "TIME",
        description,
        "a number, or a date such as 2024-03-31 or 2024-03-31T14:05",
        text => Number(text) is { } number ? (TimePoint?)number
            : DateTime.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) ? (TimePoint?)(day + ofDay)
            : DateTime.TryParseExact(text, Timestamps, CultureInfo.InvariantCulture, DateTimeStyles.AdjustToUniversal, out var time) ? (TimePoint?)time
            : null);
}
