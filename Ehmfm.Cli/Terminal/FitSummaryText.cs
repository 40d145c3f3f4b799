using static Ehmfm.Cli.TextLayout;

namespace Ehmfm.Cli;

/// <summary>The short account that <c>fit</c> ends with.</summary>
internal static class FitSummaryText
{
    /// <summary>With more features than this, the means are left to the model file.</summary>
    private const int MostFeaturesShown = 30;

    public static IEnumerable<string> Lines(Panel panel, FitResult fit) =>
        [.. Data(panel, fit), .. Fit(fit), .. Selection(fit.Selection), "", .. States(fit), .. Moves(fit), ""];

    public static string Wrote(string folder, bool report, int warnings) =>
        $"Wrote the results to {folder}{(warnings == 0 ? "" : $", with {Count(warnings, "warning")}")}.{(report ? " Open report.html there." : "")}";

    private static IEnumerable<string> Data(Panel panel, FitResult fit)
    {
        yield return $"Data     {panel.Source}: {Count(panel.RowCount, "row")} of {Count(panel.SubjectCount, "subject")}, {Count(panel.Columns.Features.Length, "feature")}";
        foreach (var note in fit.Summary.Notes)
        {
            yield return $"         {note}";
        }

        if (fit.Summary.Subjects < panel.SubjectCount)
        {
            yield return $"         left out for lack of a covariate: {Count(panel.RowCount - fit.Summary.Rows, "row")} "
                + $"of {Count(panel.SubjectCount - fit.Summary.Subjects, "subject")}";
        }

        if (fit.Summary.ObservedRows < panel.RowCount)
        {
            yield return $"         fitted: {Count(fit.Summary.ObservedRows, "row")} with data, and {fit.Summary.Rows - fit.Summary.ObservedRows:N0} without";
        }
    }

    private static IEnumerable<string> Fit(FitResult fit)
    {
        var (model, summary) = (fit.Model, fit.Summary);
        var time = model.Transitions == TransitionKind.Discrete ? "discrete" : "continuous";
        yield return $"Model    {Count(model.States, "state")}, {Count(model.Factors, "factor")}, {time} time, {Count(summary.Parameters, "parameter")}";
        yield return $"Fit      log-likelihood {summary.LogLikelihood:N2}, AIC {summary.Aic:N1}, BIC {summary.Bic:N1}";
        yield return $"         {(summary.Converged ? "converged" : "did not converge")} in {Count(summary.Trace.Length, "iteration")}"
            + (summary.Starts > 1 ? $"; {summary.StartsAtBest} of {summary.Starts} starts reached it" : "")
            + (summary.FailedStarts > 0 ? $", and {summary.FailedStarts} failed" : "");
    }

    /// <summary>The criterion less the best one's, with states down and factors across.</summary>
    private static IEnumerable<string> Selection(ModelSelection? selection)
    {
        if (selection is null)
        {
            return [];
        }

        var least = selection.Best(selection.Criterion)!.Value(selection.Criterion);
        string Cell(SelectionCell cell) => cell.Value(selection.Criterion) - least is var excess && double.IsNaN(excess) ? "-" : excess == 0 ? "best" : $"{excess:N0}";
        List<string[]> rows =
        [
            ["factors", .. selection.Cells.Select(cell => $"{cell.Factors}").Distinct()],
            .. selection.Cells.GroupBy(cell => cell.States).Select(cells => (string[])[Count(cells.Key, "state"), .. cells.Select(Cell)]),
        ];
        return ["", $"Chosen by {Name(selection.Criterion)}. How far each model is above the best:", .. Align(rows)];
    }

    private static IEnumerable<string> States(FitResult fit)
    {
        var states = Enumerable.Range(1, fit.Model.States).ToList();
        var features = fit.Model.Columns.Features;
        List<string[]> rows =
        [
            ["", .. states.Select(state => $"state {state}")],
            ["share of rows", .. fit.Summary.Shares.Select(share => $"{100 * share:F1}%")],
        ];
        foreach (var (index, feature) in features.Length <= MostFeaturesShown ? features.Index() : [])
        {
            var means = states.ConvertAll(state => fit.Model.OriginalMeans(state)[index]);

            // Enough decimals for two digits of the feature's noise. After preprocessing that is in other units, so four digits of the mean.
            var decimals = Math.Max(0, means[0] == fit.Model.Means(1)[index]
                ? 1 - (int)Math.Floor(0.5 * Math.Log10(fit.Model.UniqueVariances[index]))
                : 3 - (int)Math.Floor(Math.Log10(means.Max(Math.Abs) + 1e-100)));
            rows.Add([$"mean {feature}", .. means.Select(mean => mean.ToString(decimals > 8 ? "G4" : $"N{decimals}", null))]);
        }

        return Align(rows);
    }

    private static IEnumerable<string> Moves(FitResult fit)
    {
        var model = fit.Model;
        if (model.States == 1)
        {
            return [];
        }

        var gap = fit.Summary.TypicalGap;
        var span = model.Transitions == TransitionKind.Discrete ? "one step" : $"{gap:G3} {model.TimeUnit ?? "time unit"}{(gap == 1 ? "" : "s")}";
        var subject = string.Join(", ", model.Columns.Covariates.Select(name => $"{name} {model.TypicalCovariates[name]}"));
        var matrix = model.TransitionMatrix(model.TypicalCovariates, gap);
        var states = Enumerable.Range(1, model.States).ToList();
        List<string[]> rows =
        [
            ["", .. states.Select(to => $"to {to}")],
            .. states.Select(from => (string[])[$"from {from}", .. states.Select(to => $"{matrix[from, to]:F3}")]),
        ];
        return ["", $"Moves in {span}{(subject.Length == 0 ? "" : $", for a typical subject ({subject})")}", .. Align(rows)];
    }
}
