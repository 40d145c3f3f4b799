using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Ehmfm.Benchmarks;

/// <summary>The engine's and the tool's speed, as ratios to a peer iteration that is timed in the same run.</summary>
internal sealed class SpeedSuite(string tool, string folder)
{
    /// <summary>What one row of the study table takes by the paper's formulas.</summary>
    private const int MultiplyAddsPerRow = 1100;

    private readonly HiddenMarkovFactorModel study = Models.Load("study-continuous");

    /// <param name="tool">The tool's executable.</param>
    /// <param name="parts">The parts to run, or none for all.</param>
    public static void Run(string tool, string[] parts)
    {
        using var folder = new TemporaryFolder();
        new SpeedSuite(tool, folder.Path).Run(part => parts.Length == 0 || parts.Contains(part));
    }

    private static void Report(string work, double seconds, string result) =>
        Console.WriteLine($"| {work} | {(seconds < 1 ? $"{1000 * seconds:G3} ms" : $"{seconds:G3} s")} | {result} |");

    private void Run(Func<string, bool> wanted)
    {
        var table = Draw(200);
        Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {Core.VectorWidth.widest()}-bit vectors, {table.Panel.Rows:N0} simulated rows");

        // Before anything else, while the engine is not yet compiled.
        var clock = Stopwatch.StartNew();
        new ModelSpecification(3, 3).Fit(table.Panel);
        var cold = clock.Elapsed.TotalSeconds;
        var peer = Peer.SecondsPerIteration(table);
        var sema = Sema(table);
        Report("peer iteration", peer, "");
        Report("`sema` iteration", sema, $"{peer / sema:F1} times faster than the peer");
        if (wanted("iterations"))
        {
            Iterations(table, peer, sema);
        }

        if (wanted("scaling"))
        {
            Scaling(sema);
        }

        if (wanted("fit"))
        {
            Report("a program's first `Fit`, with default runtime settings", cold, $"{cold / peer:F0} peer iterations");
            var fit = Enumerable.Range(0, 3).Min(_ => Fit(study, table, "--states 3 --factors 3").Seconds);
            Report("`ehmfm fit --no-report`, whole process", fit, $"{fit / peer:F0} peer iterations");
        }

        if (wanted("grid"))
        {
            Grid(peer);
        }

        if (wanted("memory"))
        {
            var (seconds, bytes) = Fit(study, Draw(20_000), "--states 3 --factors 3");
            Report("`ehmfm fit --no-report` on 1.5 million rows", seconds, $"{bytes / 1e6:F0} MB at the peak");
        }
    }

    private void Iterations(SimulatedPanel table, double peer, double sema)
    {
        var peak = ArithmeticPeak.MultiplyAddsPerSecond();
        var ideal = (double)MultiplyAddsPerRow * table.Panel.Rows / peak;
        Report($"its arithmetic alone, at a measured peak of {2e-9 * peak:F0} GFLOP/s", ideal, $"`sema` reaches {100 * ideal / sema:F0}% of the peak");

        var accelerated = IterationTimer.Measure(study, table.Panel, FitAlgorithm.Accelerated, threads: 1);
        Report("`accelerated` iteration", accelerated, $"{peer / accelerated:F1} times faster than the peer");

        var design = SimulationDesign.Paper(study, 200);
        var missing = Sema(study.Simulate(design with { MissingShare = 0.2 }));
        Report("20% of cells missing", missing, $"{missing / sema:F1} times the complete table");
        var varying = Sema(study.Simulate(design with { Covariates = design.Covariates.SetItem("x2", CovariateDistribution.Uniform(0, 1).ForEachRow()) }));
        Report("a covariate that differs in every row", varying, $"{varying / sema:F1} times");

        var usual = study.Definition.Parameters.Measurement;
        var wide = study.With(
            [.. usual.Means.Select(means => Enumerable.Repeat(means, 10).SelectMany(copy => copy).ToArray())],
            Models.Loadings(3, 230, 3, (state, feature, factor) => usual.Loadings[state][feature % 23, factor]),
            [.. Enumerable.Repeat(1.0, 230)]);
        var features = IterationTimer.Measure(wide, wide.Simulate(design).Panel, FitAlgorithm.Sema, threads: 1);
        Report("230 features", features, $"{features / sema:F1} times");
    }

    private void Scaling(double sema)
    {
        var tenfold = Draw(2000);
        var (one, two) = (Sema(tenfold), IterationTimer.Measure(study, tenfold.Panel, FitAlgorithm.Sema, threads: 2));
        Report("10 times the subjects", one, $"{one / sema:F1} times");
        Report("the same on two threads", two, $"{one / two:F2} times faster than one");
        var hundredfold = Sema(Draw(20_000));
        Report("100 times the subjects", hundredfold, $"{hundredfold / sema:F0} times");
    }

    private void Grid(double peer)
    {
        var cohort = Models.Load("cohort");
        var covariates = new Dictionary<string, CovariateDistribution> { ["female"] = CovariateDistribution.Bernoulli(0.5), ["age"] = CovariateDistribution.Uniform(18, 74) };
        var table = cohort.Simulate(new SimulationDesign { Subjects = 258, Rows = (17, 99), Occasions = 100, Covariates = [.. covariates] });
        var seconds = Fit(cohort, table, "--states 1-6 --factors 1-9").Seconds;

        var values = File.ReadLines(Path.Combine(folder, "results", "selection.csv")).Skip(1).Select(line => double.Parse(line.Split(',')[2], null)).ToList();
        var monotone = Enumerable.Range(0, 54).All(cell => (cell < 9 || values[cell] >= values[cell - 9]) && (cell % 9 == 0 || values[cell] >= values[cell - 1]));
        var best = HiddenMarkovFactorModel.Load(Path.Combine(folder, "results", "model.json"));
        Report("54-model grid on the cohort table", seconds, $"{seconds / peer:N0} peer iterations; {(monotone ? "monotone" : "not monotone")}; BIC picks J = {best.States}, K = {best.Factors}");
    }

    private SimulatedPanel Draw(int subjects) => study.Simulate(SimulationDesign.Paper(study, subjects));

    private double Sema(SimulatedPanel table) => IterationTimer.Measure(study, table.Panel, FitAlgorithm.Sema, threads: 1);

    private (double Seconds, long Bytes) Fit(HiddenMarkovFactorModel model, SimulatedPanel table, string shape) => ToolRun.Measure(
        tool,
        [
            "fit", Models.Save(table, Path.Combine(folder, "table.csv")), "--id", "id", "--time", "day", "--features", string.Join(',', model.Columns.Features),
            "--covariates", string.Join(',', model.Columns.Covariates), .. shape.Split(' '), "--no-report", "--out", Path.Combine(folder, "results"),
        ]);
}
