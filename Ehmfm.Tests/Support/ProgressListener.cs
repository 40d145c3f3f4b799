namespace Ehmfm.Tests;

/// <summary>Takes each progress report at once, on the thread that made it.</summary>
internal sealed class ProgressListener(Action<FitProgress> report) : IProgress<FitProgress>
{
    public void Report(FitProgress value) => report(value);
}
