namespace Ehmfm.Reports;

/// <summary>What each state looks like, and who is in it when.</summary>
internal static class StatesSection
{
    /// <summary>More strips than this would be thinner than they can be seen.</summary>
    private const int MostStrips = 250;

    private const int MostTimelineFiles = 100;

    public static void Write(Page page, Results results)
    {
        Profiles(page, results);
        Timelines(page, results);
    }

    private static void Profiles(Page page, Results results)
    {
        var analysis = results.Analysis;
        page.Section("profiles", "State profiles");
        if (results.Model.States == 1)
        {
            page.Text("With one state there is nothing to compare: its profile is the mean of all the rows.");
        }
        else
        {
            page.Text("Each row counts in its likeliest state. These features defined the states, so the tests describe them and are no evidence that they exist. "
                + "A subject's rows are alike, so the intervals clustered by subject come first. Those that treat rows as independent, and Tukey's test, are usually too confident.");
            var plot = Comparisons.Plot("State profiles", "Standard deviations from the mean of all rows", analysis.Profiles) with { Reference = 0 };
            page.Show(plot.ToFigures("profiles"), "Each feature's scaled mean in each state, with 99% intervals clustered by subject.");
        }

        Comparisons.Tables(page, "feature", "99%", analysis.Profiles);
        var means = analysis.Uncertainty.Means;
        page.Table(
            "The state means as parameters of the model, with 95% intervals that include doubt about the states.", "state-means", means,
            [("Feature", row => row.Feature), ("State", row => $"{row.State}"), .. IntervalColumns.Of<MeanEstimate>("Mean", row => row.Mean, results)]);
        Sheet.Of("state-means", means).Number("state", row => row.State).Text("feature", row => row.Feature).Estimate("estimate", row => row.Mean, results.HasBootstrap)
            .Number("original", row => results.Model.OriginalMeans(row.State)[results.Model.Columns.Features.IndexOf(row.Feature)]).AddTo(page);
    }

    private static void Timelines(Page page, Results results)
    {
        page.Section("timeline", "Timeline");
        var timeline = new Timeline(results.Analysis);
        var subjects = timeline.ByMainState();
        var shown = Math.Min(subjects.Length, MostStrips);
        var caption = "A strip for each subject, sorted by its commonest state. White is time without an observed row.";
        if (subjects.Length > Timeline.MostLabelled)
        {
            var sheets = subjects.Order().Chunk(Timeline.MostLabelled).Take(MostTimelineFiles).ToList();
            page.Figures.AddRange(sheets.Select((some, index) => timeline.ToFigure($"timeline-subjects-{index + 1}", some, results.TimeUnit)));
            caption += (shown < subjects.Length ? $" These are {shown} of the {Wording.Count(subjects.Length, "subject")}, spread evenly over that order." : "")
                + $" The files figures/timeline-subjects-1.svg to -{sheets.Count}.svg show "
                + $"{(sheets.Sum(some => some.Length) == subjects.Length ? "every subject" : $"the first {Wording.Count(sheets.Sum(some => some.Length), "subject")}")} by id.";
        }

        page.Show([timeline.ToFigure("timeline", [.. Enumerable.Range(0, shown).Select(i => subjects[(long)i * subjects.Length / shown])], results.TimeUnit)], caption);
    }
}
