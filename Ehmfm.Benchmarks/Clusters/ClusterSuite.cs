using System.Diagnostics;

namespace Ehmfm.Benchmarks;

/// <summary>What a cluster costs: the tool on two workers of one thread, beside the same run on two threads of its own.</summary>
internal sealed class ClusterSuite(string tool, string folder)
{
    private const double StudySeconds = 35;

    private readonly HiddenMarkovFactorModel study = Models.Load("study-continuous");

    /// <param name="tool">The tool's executable.</param>
    /// <param name="parts">The parts to run, or none for all.</param>
    public static void Run(string tool, string[] parts)
    {
        using var folder = new TemporaryFolder();
        var suite = new ClusterSuite(tool, folder.Path);
        (string Name, Action Run)[] all = [("study", suite.Study), ("fits", suite.Fits), ("memory", suite.Memory), ("projection", suite.Project)];
        Console.WriteLine("| work | two threads | two workers | ratio |\n|---|---|---|---|");
        all.Where(part => parts.Length == 0 || parts.Contains(part.Name)).ToList().ForEach(part => part.Run());
    }

    private static void Report(string work, double local, double shared, string unit)
    {
        string Figure(double value) => value < 100 ? $"{value:G3} {unit}" : $"{value:N0} {unit}";
        Console.WriteLine($"| {work} | {Figure(local)} | {Figure(shared)} | {shared / local:F2} |");
    }

    private void Study()
    {
        var model = Path.Combine(folder, "truth.json");
        study.Save(model);
        string[] Arguments(int replicates) => ["study", model, "--design", "paper", "--subjects", "200", "--replicates", $"{replicates}"];

        // The difference of two short studies leaves out the start of the process.
        var each = (Measure(Arguments(24)).Seconds - Measure(Arguments(4)).Seconds) / 20;
        var count = (int)Math.Ceiling(StudySeconds / each);
        using var cluster = new LoopbackCluster(tool, folder);
        Compare($"A study of {count} replicates, on new workers", Arguments(count), cluster);
        Compare("The same again", Arguments(count), cluster);
    }

    private void Fits()
    {
        using var cluster = new LoopbackCluster(tool, folder);
        var table = Table(SimulationDesign.Paper(study, 200));
        Compare("One fit of 15,000 rows, on new workers", Fit(table, "--states 3 --factors 3"), cluster);
        Compare("The same again", Fit(table, "--states 3 --factors 3"), cluster);
        Compare("A grid of 16 models on those rows", Fit(table, "--states 1-4 --factors 1-4"), cluster);
    }

    private void Memory()
    {
        var fit = Fit(Table(SimulationDesign.Paper(study, 20_000)), "--states 3 --factors 3");
        using var cluster = new LoopbackCluster(tool, folder);
        var idle = Array.ConvertAll(cluster.Workers, worker => Refreshed(worker).WorkingSet64);
        var (local, shared) = Compare("One fit of 1.5 million rows, on new workers", fit, cluster);

        // The tool's own idle memory is taken as that of a run that does next to nothing.
        var localIdle = ToolRun.Measure(tool, ["inspect", Table(SimulationDesign.Paper(study, 2))]).Bytes;
        foreach (var (index, worker) in cluster.Workers.Index())
        {
            Report($"Its peak memory above idle, on worker {index + 1}", (local - localIdle) / 1e6, (Refreshed(worker).PeakWorkingSet64 - idle[index]) / 1e6, "MB");
        }

        Report("Its peak memory, on the machine that starts it", local / 1e6, shared / 1e6, "MB");
        Report("An idle process", localIdle / 1e6, idle.Max() / 1e6, "MB");

        static Process Refreshed(Process process)
        {
            process.Refresh();
            return process;
        }
    }

    private void Project()
    {
        var table = study.Simulate(SimulationDesign.Paper(study, Projection.MeasuredSubjects) with { Rows = (Projection.Days, Projection.Days), Occasions = null });
        var fixedPart = Measure(Fit(Models.Save(table, Path.Combine(folder, "table.csv")), "--states 3 --factors 3 --transitions continuous --max-iterations 1"));
        using var cluster = new LoopbackCluster(tool, folder);
        var projection = Projection.Measure(study, table.Panel, cluster, fixedPart.Seconds);
        Report($"An iteration on {Projection.MeasuredSubjects:N0} subjects of {Projection.Days} days", 1000 * projection.Local.Elapsed, 1000 * projection.Shared.Elapsed, "ms");
        projection.Print(fixedPart.Bytes);
    }

    /// <summary>Reports the two times, and gives the two peaks of memory. The runs must write the same files.</summary>
    private (long Local, long Shared) Compare(string work, string[] arguments, LoopbackCluster cluster)
    {
        var (local, shared) = (Measure(arguments), Measure([.. arguments, "--cluster", cluster.Settings], "shared"));
        foreach (var file in Directory.GetFiles(Path.Combine(folder, "local")))
        {
            if (!File.ReadAllBytes(file).AsSpan().SequenceEqual(File.ReadAllBytes(Path.Combine(folder, "shared", Path.GetFileName(file)))))
            {
                throw new InvalidOperationException($"{work}: {Path.GetFileName(file)} differs on the cluster.");
            }
        }

        Report(work, local.Seconds, shared.Seconds, "s");
        return (local.Bytes, shared.Bytes);
    }

    private (double Seconds, long Bytes) Measure(string[] arguments, string results = "local")
    {
        var destination = Directory.CreateDirectory(Path.Combine(folder, results));
        destination.Delete(recursive: true);
        return ToolRun.Measure(tool, [.. arguments, "--threads", "2", "--out", destination.FullName]);
    }

    private string Table(SimulationDesign design) => Models.Save(study.Simulate(design), Path.Combine(folder, "table.csv"));

    private string[] Fit(string table, string options) =>
        ["fit", table, "--id", "id", "--time", "day", "--features", string.Join(',', study.Columns.Features), "--covariates", "x1,x2", "--no-report", .. options.Split(' ')];
}
