using System.Diagnostics;
using Spectre.Console;

namespace Ehmfm.Cli;

/// <summary>Shows how a fit is going: a bar on a terminal, and plain lines anywhere else.</summary>
internal static class ProgressDisplay
{
    private static readonly TimeSpan LineInterval = TimeSpan.FromSeconds(5);

    /// <param name="streams">Where to show it.</param>
    /// <param name="tasks">What the work's tasks are called.</param>
    /// <param name="fit">The work.</param>
    public static T Show<T>(Streams streams, string tasks, Func<IProgress<FitProgress>, T> fit) =>
        streams.Interactive ? WithBar(streams, tasks, fit) : WithLines(streams, tasks, fit);

    private static T WithLines<T>(Streams streams, string tasks, Func<IProgress<FitProgress>, T> fit)
    {
        // The first line says that work has begun, and so has no counts yet.
        var (begun, sinceLine) = (false, Stopwatch.StartNew());
        return fit(new Reporter(progress =>
        {
            if (!begun || sinceLine.Elapsed > LineInterval)
            {
                streams.Tell(begun ? Describe(tasks, progress) : $"{tasks}: under way");
                begun = true;
                sinceLine.Restart();
            }
        }));
    }

    private static T WithBar<T>(Streams streams, string tasks, Func<IProgress<FitProgress>, T> fit)
    {
        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(streams.Error), Interactive = InteractionSupport.Yes });
        return console.Progress().AutoClear(true).Columns(new ProgressBarColumn { Width = 14 }, new TaskDescriptionColumn()).Start(context =>
        {
            var bar = context.AddTask("Preparing", maxValue: 1);
            return fit(new Reporter(progress =>
            {
                bar.Description = Describe(tasks, progress);

                // Short of the end, or the bar would count as finished before more tasks are added.
                bar.Value = 0.999 * progress.TasksFinished / progress.Tasks;
            }));
        });
    }

    private static string Describe(string tasks, FitProgress progress) =>
        $"{tasks}: {progress.TasksFinished} of {progress.Tasks}"
        + (double.IsNaN(progress.LogLikelihood) ? "" : $", log-likelihood {progress.LogLikelihood:N2}");

    /// <summary>Unlike <see cref="Progress{T}"/>, it reports at once and in order.</summary>
    private sealed class Reporter(Action<FitProgress> report) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => report(value);
    }
}
