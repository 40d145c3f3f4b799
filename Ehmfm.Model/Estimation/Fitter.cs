using System.Collections.Immutable;
using Ehmfm.Core;

namespace Ehmfm;

/// <summary>From a prepared panel to a fitted model: estimate, and say what deserves a warning.</summary>
internal static class Fitter
{
    private const int SemaStarts = 4;

    public static FitResult Fit(ModelSpecification specification, Panel given, FitOptions options, IProgress<FitProgress>? progress, CancellationToken cancellation) =>
        Fit(specification, FitProblem.Prepare(given, specification, options), options, progress, cancellation);

    public static FitResult Fit(ModelSpecification specification, FitProblem problem, FitOptions options, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        var (panel, sequences, _, template, _) = problem;
        Estimability.CheckTerms(specification, panel, template.Design, sequences);
        var init = options.Init?.Definition;
        var estimate = Estimator.fit(
            Machines.Create(options.Threads, cancellation),
            template.Dynamics,
            Settings(specification, options, template.Features),
            init is null ? null : new(init.Parameters),
            new ProgressObserver(progress),
            sequences);
        var (model, summary) = Describe(specification, problem, estimate, options, []);
        return new FitResult(model, summary, new Decoding(panel, estimate.Posterior, null, summary.Warnings));
    }

    public static (HiddenMarkovFactorModel Model, FitSummary Summary) Describe(
        ModelSpecification specification, FitProblem problem, Estimate estimate, FitOptions options, IEnumerable<string> warnings)
    {
        var (panel, sequences, spacing, template, _) = problem;
        var summary = new FitSummary
        {
            LogLikelihood = estimate.LogLikelihood,
            Parameters = (int)specification.CountParameters(template.Features, sequences.Terms),
            Rows = panel.RowCount,
            ObservedRows = problem.ObservedRows,
            Subjects = panel.SubjectCount,
            Notes = [.. panel.Notes],
            Entropy = estimate.Entropy,
            StopReason = (StopReason)estimate.Stopped,
            Trace = [.. estimate.Trace],
            Starts = estimate.Tally.Starts,
            StartsAtBest = estimate.Tally.Reached,
            FailedStarts = estimate.Tally.Failed,
            Shares = [.. estimate.Shares],
            TypicalGap = spacing.Typical,
            Warnings = [.. problem.Warnings, .. warnings, .. FitWarnings.For(estimate, problem, searched: options.Init is null)],
        };
        var definition = template with
        {
            Parameters = estimate.Parameters,
            Pattern = specification.Pattern?.ToMatrix(template.Features),
            Fit = ModelWriter.Describe(summary),
        };
        return (new HiddenMarkovFactorModel(definition), summary);
    }

    /// <summary>Whether the search decides for itself how many starts to make.</summary>
    public static bool Adapts(FitOptions options) => options is { Algorithm: FitAlgorithm.Accelerated, Starts: null };

    public static SearchSettings Settings(ModelSpecification specification, FitOptions options, ImmutableArray<string> features)
    {
        var sema = options.Algorithm == FitAlgorithm.Sema;
        var algorithm = sema ? Maximization.sema : Maximization.accelerated(features.Length, specification.Factors);

        // The paper's algorithm takes only the paper's start, so it makes no moves.
        var starts = options.Starts ?? SemaStarts;
        return new SearchSettings(
            ChainModule.complete(specification.States),
            [.. Enumerable.Repeat(specification.Factors, specification.States)],
            specification.Pattern is { } pattern ? Maximization.confirmatory(pattern.ToMatrix(features), algorithm) : algorithm,
            new Stopping(options.MaxIterations, options.Tolerance, options.Tolerance == 0 ? 0 : options.ParameterTolerance),
            sema ? [Partition.Mixture] : [Partition.Mixture, Partition.SubjectClusters, Partition.TimeBlocks, Partition.RowClusters],
            Adapts(options) ? EffortModule.adaptive : EffortModule.exactly(sema ? starts : EffortModule.adaptive.Fresh, starts),
            options.Seed);
    }
}
