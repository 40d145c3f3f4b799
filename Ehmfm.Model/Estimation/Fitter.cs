using Ehmfm.Core;

namespace Ehmfm;

/// <summary>From a prepared panel to a fitted model: estimate, and say what deserves a warning.</summary>
internal static class Fitter
{
    public static FitResult Fit(ModelSpecification specification, Panel given, FitOptions options, IProgress<FitProgress>? progress, CancellationToken cancellation) =>
        Fit(specification, FitProblem.Prepare(given, specification, options), options, progress, cancellation);

    public static FitResult Fit(ModelSpecification specification, FitProblem problem, FitOptions options, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        var (panel, sequences, spacing, template, _) = problem;
        Estimability.CheckTerms(specification, panel, template.Design, sequences);
        var init = options.Init?.Definition;
        var settings = Settings(specification, options, sequences.Features);
        var estimate = Estimator.fit(
            Machines.Create(options.Threads, cancellation), template.Dynamics, settings, init is null ? null : new(init.Parameters), new ProgressObserver(progress), sequences);

        var summary = new FitSummary
        {
            LogLikelihood = estimate.LogLikelihood,
            Parameters = (int)specification.CountParameters(sequences.Features, sequences.Terms),
            Rows = panel.RowCount,
            ObservedRows = panel.CountObservedRows(),
            Subjects = panel.SubjectCount,
            Notes = [.. panel.Notes],
            StopReason = (StopReason)estimate.Stopped,
            Trace = [.. estimate.Trace],
            Starts = init is null ? settings.Starts : 1,
            FailedStarts = estimate.FailedStarts,
            Shares = [.. estimate.Shares],
            TypicalGap = spacing.Typical,
            Warnings = [.. problem.Warnings, .. FitWarnings.For(estimate, panel, spacing, template.Transitions)],
        };
        var definition = template with { Parameters = estimate.Parameters, Fit = ModelWriter.Describe(summary) };
        return new FitResult(new HiddenMarkovFactorModel(definition), summary, new Decoding(panel, estimate.Posterior, null, summary.Warnings));
    }

    private static SearchSettings Settings(ModelSpecification specification, FitOptions options, int features)
    {
        var sema = options.Algorithm == FitAlgorithm.Sema;
        return new SearchSettings(
            ChainModule.complete(specification.States),
            [.. Enumerable.Repeat(specification.Factors, specification.States)],
            sema ? Maximization.sema : Maximization.accelerated(features, specification.Factors),
            new Stopping(options.MaxIterations, options.Tolerance, options.Tolerance == 0 ? 0 : options.ParameterTolerance),
            sema ? [Partition.Mixture] : [Partition.Mixture, Partition.SubjectClusters, Partition.TimeBlocks, Partition.RowClusters],
            options.Starts ?? (sema || specification.States == 1 ? 4 : 32),
            options.Seed);
    }
}
