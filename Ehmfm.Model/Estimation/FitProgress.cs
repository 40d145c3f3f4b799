using Ehmfm.Core;

namespace Ehmfm;

/// <summary>How far a fit has come. Starts are raced in rounds, and the best of one round go on to the next.</summary>
public readonly record struct FitProgress
{
    /// <summary>The round under way, from 1.</summary>
    public int Round { get; internal init; }

    /// <summary>The runs in this round.</summary>
    public int Runs { get; internal init; }

    /// <summary>The runs that have finished this round.</summary>
    public int RunsFinished { get; internal init; }

    /// <summary>The iterations so far, of all runs together.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The highest log-likelihood so far, or NaN while there is none for the whole panel.</summary>
    public double LogLikelihood { get; internal init; }
}

/// <summary>Turns the core's events, which come from several threads, into one ordered series of reports.</summary>
internal sealed class ProgressObserver(IProgress<FitProgress>? progress) : ISearchObserver
{
    private readonly Lock gate = new();
    private FitProgress state = new() { LogLikelihood = double.NaN };

    public void Round(int runs) => Update(now => now with { Round = now.Round + 1, Runs = runs, RunsFinished = 0 });

    public void Iteration(double logLikelihood) =>
        Update(now => now with { Iterations = now.Iterations + 1, LogLikelihood = double.MaxNumber(now.LogLikelihood, logLikelihood) });

    public void RunFinished() => Update(now => now with { RunsFinished = now.RunsFinished + 1 });

    private void Update(Func<FitProgress, FitProgress> change)
    {
        lock (gate)
        {
            state = change(state);
            progress?.Report(state);
        }
    }
}
