using Ehmfm.Core;

namespace Ehmfm;

/// <summary>From a panel to a fitted model: prepare, check, estimate, and say what deserves a warning.</summary>
internal static class Fitter
{
    public static FitResult Fit(ModelSpecification specification, Panel given, FitOptions options, IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        List<string> warnings = [.. given.Warnings];
        var panel = CovariateFill.Complete(given, warnings);
        var init = options.Init?.Definition;
        var design = Design.For(panel);
        Estimability.CheckShape(specification, panel, design);
        if (init is not null)
        {
            design = InitialModel.Adopt(init, specification, panel, design, options);
        }

        var unit = init?.TimeUnit ?? TimeUnit.Day;
        var sequences = panel.ToSequences(design, unit);
        Estimability.CheckTerms(specification, panel, design, sequences);
        var spacing = Spacing.Of(sequences);
        var kind = specification.Transitions ?? init?.Transitions ?? (spacing.IsEven ? TransitionKind.Discrete : TransitionKind.Continuous);
        warnings.AddRange(spacing.Warnings(kind, null));
        warnings.AddRange(Outliers.Warnings(panel));

        var settings = Settings(specification, options, sequences.Features);
        var estimate = Estimator.fit(
            Machines.Create(options.Threads, cancellation), Bridge.To(kind), settings, init is null ? null : new(init.Parameters), new ProgressObserver(progress), sequences);
        warnings.AddRange(FitWarnings.For(estimate, panel, spacing, kind));

        var summary = new FitSummary
        {
            LogLikelihood = estimate.LogLikelihood,
            Parameters = (int)specification.CountParameters(sequences.Features, sequences.Terms),
            Rows = panel.RowCount,
            ObservedRows = panel.CountObservedRows(),
            Subjects = panel.SubjectCount,
            StopReason = (StopReason)estimate.Stopped,
            Trace = [.. estimate.Trace],
            Starts = init is null ? settings.Starts : 1,
            FailedStarts = estimate.FailedStarts,
            Shares = [.. estimate.Shares],
            TypicalGap = spacing.Typical,
            Warnings = [.. warnings],
        };
        var definition = new ModelDefinition
        {
            Transitions = kind,
            Id = panel.Columns.Id,
            Time = panel.Columns.Time,
            Features = panel.Columns.Features,
            Design = design,
            Parameters = estimate.Parameters,
            MissingCodes = panel.Columns.MissingCodes,
            TimeUnit = panel.Occasions.AreDates ? unit : null,
            Step = kind == TransitionKind.Discrete && spacing.Moves > 0 ? spacing.Typical : null,
            Fit = ModelWriter.Describe(summary),
        };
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
