using Ehmfm.Data;

namespace Ehmfm.Tests;

/// <summary>The sample table and its fit, made once for the tests that only read them.</summary>
internal static class SampleFit
{
    public static Panel Panel { get; } = PanelReader.Read(Repository.Sample("watch.csv"), Repository.Model("watch").Columns);

    public static HiddenMarkovFactorModel Model { get; } = new ModelSpecification(3, 2).Fit(Panel, new FitOptions { Starts = 4, Tolerance = 1e-8, Threads = 1 }).Model;

    public static Analysis Analysis { get; } = Model.Analyze(Panel, new AnalysisOptions { Threads = 1 });

    public static Panel Read(object table, PanelColumns columns) => PanelReader.Read(new StringReader(table.ToString()!), "table", columns);
}
