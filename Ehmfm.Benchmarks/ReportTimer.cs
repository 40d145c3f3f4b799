namespace Ehmfm.Benchmarks;

/// <summary>What standard errors and the report cost on the continuous study table: the whole process <c>ehmfm report</c>, on one processor.</summary>
internal static class ReportTimer
{
    public static void Run(string tool)
    {
        var study = Models.Load("study-continuous");
        var table = study.Simulate(SimulationDesign.Paper(study, 200));
        using var folder = new TemporaryFolder();
        var (model, data) = (Path.Combine(folder.Path, "model.json"), Models.Save(table, Path.Combine(folder.Path, "table.csv")));
        new ModelSpecification(study.States, study.Factors).Fit(table.Panel).Model.Save(model);
        var peer = Peer.SecondsPerIteration(table);
        string[] arguments = ["report", model, data, "--out", Path.Combine(folder.Path, "report"), "--threads", "1"];
        var seconds = Enumerable.Range(0, 3).Select(_ => ToolRun.Measure(tool, arguments, oneProcessor: true).Seconds).Order().ElementAt(1);
        Console.WriteLine($"{"peer iteration",-24}{1000 * peer,9:F1} ms");
        Console.WriteLine($"{"ehmfm report",-24}{1000 * seconds,9:F1} ms{seconds / peer,8:F1} peer iterations");
    }
}
