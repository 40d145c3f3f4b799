namespace Ehmfm.Benchmarks;

/// <summary>How often the 95% intervals cover the true coefficients and means, in the paper's two settings and with random intercepts.</summary>
internal static class Coverage
{
    public static void Run()
    {
        foreach (var (setting, count) in new[] { ("study-continuous", 500), ("study-discrete", 500), ("study-offsets", 100) })
        {
            var truth = Models.Load(setting);
            var replicates = Enumerable.Range(1, count).AsParallel().AsOrdered().Select(seed => Replicate(truth, seed)).ToList();
            Console.WriteLine($"{setting}, {count} replicates of 200 subjects");
            Print("coefficients", replicates.SelectMany(replicate => replicate.Coefficients));
            Print("means", replicates.SelectMany(replicate => replicate.Means));
        }
    }

    /// <summary>The fit does not know the truth. Its states are matched to the true ones, whose means rise, by their means.</summary>
    private static (List<Draw> Coefficients, List<Draw> Means) Replicate(HiddenMarkovFactorModel truth, int seed)
    {
        var panel = truth.Simulate(SimulationDesign.Paper(truth, 200) with { Seed = seed }).Panel;
        var specification = new ModelSpecification(truth.States, truth.Factors) { Transitions = truth.Transitions, RandomIntercepts = !truth.OffsetVariances.IsEmpty };
        var model = specification.Fit(panel, new FitOptions { Starts = 4, Threads = 1 }).Model;
        var rising = Enumerable.Range(1, model.States).OrderBy(state => model.Means(state).Sum()).ToList();
        int True(int state) => 1 + rising.IndexOf(state);

        var uncertainty = model.Analyze(panel, new AnalysisOptions { Threads = 1 }).Uncertainty;
        return (
            [.. uncertainty.Coefficients.Select(entry => new Draw(
                $"{True(entry.From)} {True(entry.To)} {entry.Term}", truth.Coefficients(True(entry.From), True(entry.To))[truth.Terms.IndexOf(entry.Term)], entry.Coefficient))],
            [.. uncertainty.Means.Select(entry => new Draw(
                $"{True(entry.State)} {entry.Feature}", truth.Means(True(entry.State))[truth.Columns.Features.IndexOf(entry.Feature)], entry.Mean))]);
    }

    private static void Print(string block, IEnumerable<Draw> draws)
    {
        var given = draws.ToLookup(draw => draw.Estimate.Observed.IsKnown);
        var parameters = given[true].GroupBy(draw => draw.Parameter).ToList();
        (string, Func<Estimated, ConfidenceInterval>)[] kinds = [("observed", estimate => estimate.Observed), ("robust", estimate => estimate.Robust)];
        foreach (var (name, interval) in kinds)
        {
            var coverage = parameters.ConvertAll(same => same.Average(draw => interval(draw.Estimate).Lower <= draw.Truth && draw.Truth <= interval(draw.Estimate).Upper ? 1.0 : 0));
            var ratios = parameters.ConvertAll(same => same.Average(draw => interval(draw.Estimate).StandardError) / Core.Sample.deviation([.. same.Select(draw => draw.Estimate.Value)]));
            Console.WriteLine($"  {block,-13}{name,-9} coverage {coverage.Average():0.0%} ({coverage.Min():0.0%} to {coverage.Max():0.0%}), "
                + $"error / spread {ratios.Average():F3} ({ratios.Min():F3} to {ratios.Max():F3}), {given[false].Count()} withheld");
        }
    }

    private sealed record Draw(string Parameter, double Truth, Estimated Estimate);
}
