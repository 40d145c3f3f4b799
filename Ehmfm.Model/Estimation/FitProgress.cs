using Ehmfm.Core;

namespace Ehmfm;

/// <summary>How far a fit, a grid or a study has come.</summary>
public readonly record struct FitProgress
{
    /// <summary>The tasks planned so far: a fit's starts, visits to a grid's cells, or a study's replicates. A search adds more as it goes.</summary>
    public int Tasks { get; internal init; }

    /// <summary>The tasks that have finished.</summary>
    public int TasksFinished { get; internal init; }

    /// <summary>The iterations so far, of all runs together.</summary>
    public int Iterations { get; internal init; }

    /// <summary>The highest log-likelihood so far, or NaN while there is none for one model on the whole panel.</summary>
    public double LogLikelihood { get; internal init; }
}

/// <summary>Turns the core's events, which come from several threads, into one ordered series of reports.</summary>
internal sealed class ProgressObserver(IProgress<FitProgress>? progress) : ISearchObserver
{
    private readonly Lock gate = new();
    private FitProgress state = new() { LogLikelihood = double.NaN };

    public void Planned(int tasks) => Update(now => now with { Tasks = now.Tasks + tasks });

    public void Iteration(double logLikelihood) =>
        Update(now => now with { Iterations = now.Iterations + 1, LogLikelihood = double.MaxNumber(now.LogLikelihood, logLikelihood) });

    public void Finished(int tasks) => Update(now => now with { TasksFinished = now.TasksFinished + tasks });

    private void Update(Func<FitProgress, FitProgress> change)
    {
        lock (gate)
        {
            state = change(state);
            progress?.Report(state);
        }
    }
}
