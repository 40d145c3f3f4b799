namespace Ehmfm;

/// <summary>Applies a <see cref="RowSelection"/>, and notes what each of its steps left out.</summary>
internal static class RowSelector
{
    /// <summary>The share of a step by which a gap may miss it, since times such as 0.1 are not exact.</summary>
    private const double Slack = 1e-7;

    public static Panel Select(Panel given, RowSelection selection)
    {
        if (selection == new RowSelection())
        {
            return given;
        }

        // A covariate may stand only on a row that is about to go, such as an intake's.
        List<string> warnings = [.. given.Warnings];
        var panel = CovariateFill.Complete(given, warnings).WithWarnings(warnings);
        var unit = panel.Occasions.AreDates ? TimeUnit.Of(panel.Columns).Seconds : 1;
        if (selection is not { From: null, Until: null, First: null })
        {
            panel = Window(panel, selection, unit);
        }

        if (selection.Every is { } step)
        {
            var before = panel;
            panel = Keep(panel, $"The subset at a step of {Wording.Number(step)}", subject => LongestRun(before, subject, step * unit));
            if (panel.Rows == panel.Subjects)
            {
                throw new InputException($"{panel.Source}: no two rows of a subject are exactly {Wording.Number(step)} apart. Choose another step, or continuous transitions.");
            }

            if (FirstClockChange(before.Occasions, step * unit) is >= 0 and var changed)
            {
                panel = panel.WithWarnings([.. panel.Warnings, $"{before.Occasions.Describe(changed)}: a change of the clock breaks the run of even steps. To bridge such changes, write the times without offsets."]);
            }
        }

        var counted = panel;
        return selection.MinRows is not { } least ? panel : Keep(
            panel,
            $"The minimum of {Wording.Count(least, "row")} with data",
            subject => counted.Occasions.RowsOf(subject) is var rows && rows.Count(counted.IsObserved) >= least ? rows : []);
    }

    private static Panel Window(Panel panel, RowSelection selection, double unit)
    {
        var occasions = panel.Occasions;
        if ((selection.From?.IsDate ?? occasions.AreDates) != occasions.AreDates || (selection.Until?.IsDate ?? occasions.AreDates) != occasions.AreDates)
        {
            throw new InputException(occasions.AreDates
                ? $"{panel.Source}: the times are dates, so the window's ends must be dates too. --first counts from each subject's first row instead."
                : $"{panel.Source}: the times are numbers, so the window's ends must be numbers too.");
        }

        var span = selection.First * unit * (1 - 1e-12) ?? double.MaxValue;
        bool IsInside(int row) => !(selection.From?.TimeTo(occasions, row) < 0 || selection.Until?.TimeTo(occasions, row) > 0);
        return Keep(panel, "The window of time", subject => occasions.RowsOf(subject).Where(
            row => IsInside(row) && occasions.Times[row] - occasions.Times[occasions.Starts[subject]] < span));
    }

    /// <summary>Each row extends the run that ends one step before it. Of several rows at one time, the first with data stands for all.</summary>
    private static Stack<int> LongestRun(Panel panel, int subject, double step)
    {
        var times = panel.Occasions.Times;
        int[] rows = [.. panel.Occasions.RowsOf(subject).GroupBy(row => times[row]).Select(same => same.FirstOrDefault(panel.IsObserved, same.First()))];
        var runs = new (int Observed, int Length, int Previous)[rows.Length];
        var (best, earlier) = (0, 0);
        for (var index = 0; index < rows.Length; index++)
        {
            while (times[rows[index]] - times[rows[earlier]] > step * (1 + Slack))
            {
                earlier++;
            }

            var (follows, own) = (times[rows[index]] - times[rows[earlier]] >= step * (1 - Slack), panel.IsObserved(rows[index]) ? 1 : 0);
            runs[index] = follows ? (runs[earlier].Observed + own, runs[earlier].Length + 1, earlier) : (own, 1, -1);
            best = (runs[index].Observed, runs[index].Length).CompareTo((runs[best].Observed, runs[best].Length)) > 0 ? index : best;
        }

        var run = new Stack<int>();
        for (var index = best; index >= 0; index = runs[index].Previous)
        {
            run.Push(rows[index]);
        }

        return run;
    }

    /// <summary>The first row that is a step after the one before by its clock, but not in fact, or -1.</summary>
    private static int FirstClockChange(Occasions occasions, double step) => occasions.Offsets is not { } offsets ? -1 : Enumerable.Range(0, occasions.Ids.Length)
        .SelectMany(subject => occasions.RowsOf(subject).Skip(1))
        .FirstOrDefault(row => offsets[row] != offsets[row - 1] && Math.Abs(occasions.Clock(row) - occasions.Clock(row - 1) - step) <= step * Slack, -1);

    private static Panel Keep(Panel panel, string step, Func<int, IEnumerable<int>> rowsOf)
    {
        int[] rows = [.. Enumerable.Range(0, panel.Subjects).SelectMany(rowsOf)];
        var kept = rows.Length > 0 ? panel.WithRows(rows) : throw new InputException($"{step} leaves no row of {panel.Source}. Loosen it.");
        return kept.WithNotes([$"{step} left out {Wording.Count(panel.Rows - kept.Rows, "row")} and {Wording.Count(panel.Subjects - kept.Subjects, "subject")}."]);
    }
}
