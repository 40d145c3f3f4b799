namespace Ehmfm.Benchmarks;

/// <summary>Times <c>ehmfm features</c> as a whole process on one processor, for a day of beats and for ten.</summary>
internal static class HeartDays
{
    /// <param name="tool">The tool's executable.</param>
    /// <param name="day">About a day of intervals, one a line.</param>
    public static void Run(string tool, string day)
    {
        var study = Models.Load("study-continuous");
        var peer = Peer.SecondsPerIteration(study.Simulate(SimulationDesign.Paper(study, 200)));
        using var folder = new TemporaryFolder();
        var tenDays = Path.Combine(folder.Path, "ten.txt");
        File.WriteAllLines(tenDays, Enumerable.Repeat(File.ReadAllLines(day), 10).SelectMany(lines => lines));
        var (one, ten) = (Best(tool, day, folder.Path, repeats: 5), Best(tool, tenDays, folder.Path, repeats: 2));
        Console.WriteLine($"peer iteration {1000 * peer,7:F1} ms");
        Console.WriteLine($"one day        {one.Seconds,7:F2} s {one.Bytes >> 20,5} MB   {one.Seconds / peer:F1} peer iterations");
        Console.WriteLine($"ten days       {ten.Seconds,7:F2} s {ten.Bytes >> 20,5} MB   {ten.Seconds / one.Seconds:F1} times the time, {(double)ten.Bytes / one.Bytes:F2} times the memory");
    }

    // On one processor, or the runtime would compile on a second.
    private static (double Seconds, long Bytes) Best(string tool, string beats, string folder, int repeats) => Enumerable.Range(0, repeats).Min(
        _ => ToolRun.Measure(tool, ["features", "--heart", beats, "--threads", "1", "--out", Path.Combine(folder, "days.csv")], oneProcessor: true));
}
