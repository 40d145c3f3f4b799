using System.Diagnostics;
using Spectre.Console;

namespace Ehmfm.Cli;

/// <summary>Shows how a fit is going: a bar on a terminal, and plain lines anywhere else.</summary>
internal static class ProgressDisplay
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(5);

    public static FitResult Show(Streams streams, Func<IProgress<FitProgress>, FitResult> fit) =>
        streams.Interactive ? WithBar(streams, fit) : WithLines(streams, fit);

    private static FitResult WithLines(Streams streams, Func<IProgress<FitProgress>, FitResult> fit)
    {
        var (round, sinceLine) = (0, Stopwatch.StartNew());
        return fit(new Reporter(progress =>
        {
            if (progress.Round != round || sinceLine.Elapsed > LineInterval)
            {
                streams.Tell(Describe(progress));
                round = progress.Round;
                sinceLine.Restart();
            }
        }));
    }

    private static FitResult WithBar(Streams streams, Func<IProgress<FitProgress>, FitResult> fit)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(streams.Error), Interactive = InteractionSupport.Yes });
        return console.Progress().AutoClear(true).Columns(new ProgressBarColumn { Width = 14 }, new TaskDescriptionColumn()).Start(context =>
        {
            var bar = context.AddTask("Preparing", maxValue: 1);
            return fit(new Reporter(progress =>
            {
                bar.Description = Describe(progress);

                // Short of the end, or the bar would count as finished after the first round.
                bar.Value = 0.999 * progress.RunsFinished / progress.Runs;
            }));
        });
    }

    private static string Describe(FitProgress progress) =>
        $"Round {progress.Round}: {progress.RunsFinished} of {progress.Runs} runs"
        + (double.IsNaN(progress.LogLikelihood) ? "" : $", log-likelihood {progress.LogLikelihood:N2}");

    /// <summary>Unlike <see cref="Progress{T}"/>, it reports at once and in order.</summary>
    private sealed class Reporter(Action<FitProgress> report) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => report(value);
    }
}
