using System.Diagnostics;

namespace Ehmfm.Benchmarks;

/// <summary>
/// Times whole iterations through the public API, between its progress reports. They are the first few from the true parameters,
/// where every step still does all its work: at the maximum, the transition step has nothing to try.
/// </summary>
internal sealed class IterationTimer : IProgress<FitProgress>
{
    private const int Iterations = 5;
    private const int FewestFits = 5;
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(2.5);

    private readonly long[] marks = new long[Iterations + 2];

    /// <summary>The mean over the iterations of the fastest of many fits, as the peer's figure is the fastest of its repeats.</summary>
    public static double Measure(HiddenMarkovFactorModel model, Panel panel, FitAlgorithm algorithm, int threads)
    {
        var options = new FitOptions { Algorithm = algorithm, Init = model, Threads = threads, Tolerance = 0, MaxIterations = Iterations + 1 };
        var best = double.PositiveInfinity;
        var clock = Stopwatch.StartNew();
        for (var fits = 0; fits < FewestFits || clock.Elapsed < Budget; fits++)
        {
            var timer = new IterationTimer();
            new ModelSpecification(model.States, model.Factors).Fit(panel, options, timer);
            best = Math.Min(best, Stopwatch.GetElapsedTime(timer.marks[1], timer.marks[^1]).TotalSeconds / Iterations);
        }

        return best;
    }

    public void Report(FitProgress value)
    {
        if (marks[value.Iterations] == 0)
        {
            marks[value.Iterations] = Stopwatch.GetTimestamp();
        }
    }
}
