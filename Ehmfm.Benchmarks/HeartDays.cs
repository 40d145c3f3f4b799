using System.Diagnostics;

namespace Ehmfm.Benchmarks;

/// <summary>Times <c>ehmfm features</c> as a whole process on one processor, for a day of beats and for ten.</summary>
internal static class HeartDays
{
    /// <param name="tool">The tool's executable.</param>
    /// <param name="day">About a day of intervals, one a line.</param>
    public static void Run(string tool, string day)
    {
        var study = HiddenMarkovFactorModel.Load(Path.Combine(AppContext.BaseDirectory, "models", "study-continuous.json"));
        var peer = Peer.SecondsPerIteration(study.Simulate(SimulationDesign.Paper(study, 200)));
        var folder = Directory.CreateTempSubdirectory("ehmfm-");
        try
        {
            var tenDays = Path.Combine(folder.FullName, "ten.txt");
            File.WriteAllLines(tenDays, Enumerable.Repeat(File.ReadAllLines(day), 10).SelectMany(lines => lines));
            var (one, ten) = (Best(tool, day, folder.FullName, repeats: 5), Best(tool, tenDays, folder.FullName, repeats: 2));
            Console.WriteLine($"peer iteration {1000 * peer,7:F1} ms");
            Console.WriteLine($"one day        {one.Seconds,7:F2} s {one.Bytes >> 20,5} MB   {one.Seconds / peer:F1} peer iterations");
            Console.WriteLine($"ten days       {ten.Seconds,7:F2} s {ten.Bytes >> 20,5} MB   {ten.Seconds / one.Seconds:F1} times the time, {(double)ten.Bytes / one.Bytes:F2} times the memory");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static (double Seconds, long Bytes) Best(string tool, string beats, string folder, int repeats) =>
        Enumerable.Range(0, repeats).Select(_ => Measure(tool, beats, folder)).Min();

    private static (double Seconds, long Bytes) Measure(string tool, string beats, string folder)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(tool, ["features", "--heart", beats, "--threads", "1", "--out", Path.Combine(folder, "days.csv")]) { RedirectStandardOutput = true })!;
        if (OperatingSystem.IsLinux() || OperatingSystem.IsWindows())
        {
            // Or the runtime would compile on a second core.
            process.ProcessorAffinity = 1;
        }

        // The system forgets a process's peak when it ends.
        var peak = 0L;
        while (!process.WaitForExit(5))
        {
            peak = Math.Max(peak, PeakBytes(process));
        }

        return process.ExitCode == 0 ? (clock.Elapsed.TotalSeconds, peak) : throw new InvalidOperationException($"{tool} ended with status {process.ExitCode}.");
    }

    private static long PeakBytes(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException) when (process.HasExited)
        {
            return 0;
        }
    }
}
