using System.Diagnostics;

namespace Ehmfm.Benchmarks;

/// <summary>
/// Times whole iterations through the public API, between its progress reports. They are the first few from the true parameters,
/// where every step still does all its work: at the maximum, the transition step has nothing to try.
/// </summary>
internal sealed class IterationTimer : IProgress<FitProgress>
{
    private const int Iterations = 5;
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(4);

    private readonly (long Ticks, long Bytes)[] marks = new (long, long)[Iterations + 2];

    /// <summary>The mean over the iterations of the fastest of many fits, as the peer's figure is the fastest of its repeats.</summary>
    public static (double Seconds, long Bytes) Measure(HiddenMarkovFactorModel model, Panel panel, FitAlgorithm algorithm, int threads)
    {
        var options = new FitOptions { Algorithm = algorithm, Init = model, Threads = threads, Tolerance = 0, MaxIterations = Iterations + 1 };
        var best = (Seconds: double.PositiveInfinity, Bytes: 0L);
        for (var clock = Stopwatch.StartNew(); clock.Elapsed < Budget;)
        {
            var timer = new IterationTimer();
            new ModelSpecification(model.States, model.Factors).Fit(panel, options, timer);
            var (first, last) = (timer.marks[1], timer.marks[^1]);
            var seconds = Stopwatch.GetElapsedTime(first.Ticks, last.Ticks).TotalSeconds / Iterations;
            best = seconds < best.Seconds ? (seconds, (last.Bytes - first.Bytes) / Iterations) : best;
        }

        return best;
    }

    public void Report(FitProgress value)
    {
        if (marks[value.Iterations].Ticks == 0)
        {
            marks[value.Iterations] = (Stopwatch.GetTimestamp(), GC.GetTotalAllocatedBytes(precise: true));
        }
    }
}
