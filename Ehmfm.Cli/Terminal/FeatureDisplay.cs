using System.Diagnostics;
using Ehmfm.Wearables;
using Spectre.Console;

namespace Ehmfm.Cli;

/// <summary>What <c>features</c> shows while it works, and when it is done.</summary>
internal static class FeatureDisplay
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(5);

    /// <summary>A bar on a terminal, and now and then a plain line anywhere else.</summary>
    public static DailyFeatures Show(Streams streams, Func<IProgress<FeatureProgress>, DailyFeatures> extract)
    {
        var sinceLine = Stopwatch.StartNew();
        return streams.Interactive ? WithBar(streams, extract) : extract(new Reporter(progress =>
        {
            if (sinceLine.Elapsed > LineInterval)
            {
                streams.Tell(Describe(progress));
                sinceLine.Restart();
            }
        }));
    }

    public static IEnumerable<string> Summary(DailyFeatures features, FeatureFiles files)
    {
        var subjects = features.Subjects;
        long? Total(string name) => subjects.Columns.FirstOrDefault(column => column.Name == name) is { } column
            ? (long)Enumerable.Range(0, subjects.RowCount).Select(column.Number).Where(double.IsFinite).Sum()
            : null;
        string Irregular(string stream) =>
            $"{Count(Total($"{stream}.gaps"), "gap")}, {Total($"{stream}.repeated"):N0} repeated and {Count(Total($"{stream}.unordered"), "unordered row")}, {Count(Total($"{stream}.clockChanges"), "clock change")}";

        yield return $"Days      {features.Days.RowCount:N0} kept and {features.LeftOut.RowCount:N0} left out, of {Count(subjects.RowCount, "subject")}";
        if (Total("beats") is { } beats)
        {
            yield return $"Heart     {Count(beats, "beat")}, {Total("beatsRemoved"):N0} removed; {Irregular("heart")}";
        }

        if (Total("activity.gaps") is not null)
        {
            yield return $"Activity  {Irregular("activity")}";
        }

        yield return "";
        yield return $"Wrote {files.Days}, {files.LeftOut} and {files.Subjects}.";
    }

    private static DailyFeatures WithBar(Streams streams, Func<IProgress<FeatureProgress>, DailyFeatures> extract)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(streams.Error), Interactive = InteractionSupport.Yes });
        return console.Progress().AutoClear(true).Columns(new SpinnerColumn(), new ProgressBarColumn { Width = 24 }, new TaskDescriptionColumn()).Start(context =>
        {
            var bar = context.AddTask("Reading", maxValue: 1);

            // Short of the end, or the bar would count as finished after the files.
            return extract(new Reporter(progress => (bar.Description, bar.Value) = (Describe(progress), 0.999 * progress.Finished / Math.Max(1, progress.Total))));
        });
    }

    private static string Count(long? count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    private static string Describe(FeatureProgress progress) => $"{progress.Finished:N0} of {progress.Total:N0} {progress.Stage}";

    private sealed class Reporter(Action<FeatureProgress> report) : IProgress<FeatureProgress>
    {
        public void Report(FeatureProgress value) => report(value);
    }
}
