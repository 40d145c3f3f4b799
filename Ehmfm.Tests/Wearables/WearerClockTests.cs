namespace Ehmfm.Tests;

/// <summary>In Oslo, 30 March 2025 had 23 hours and 26 October had 25. The clocks changed at 01:00 UTC.</summary>
public class WearerClockTests : FeatureScratch
{
    public static IEnumerable<object[]> Changes =>
        from month in (int[])[3, 10]
        from style in (string[][])[["local", ""], ["local", "Europe/Oslo"], ["offsets", ""], ["utc", "europe/oslo"], ["unix", "Europe/Oslo"], ["never reset", "Europe/Oslo"]]
        select new object[] { month, style[0], style[1] };

    [Theory]
    [MemberData(nameof(Changes))]
    public void ADayOfAClockChangeIsWholeHoweverItsTimesAreWritten(int month, string style, string zone)
    {
        var (change, before, after) = Change(month);
        var (first, length) = (change.AddHours(-25 - before), 60 * (24 + before - after));
        var rows = Enumerable.Range(0, 2880 + length).Select(minute => first.AddMinutes(minute)).Select(utc =>
        {
            var offset = utc < change ? before : after;
            var stamp = style switch
            {
                "local" => Wearer.Stamp(utc.AddHours(offset)),
                "offsets" => $"{Wearer.Stamp(utc.AddHours(offset), "s")}+0{offset}:00",
                "utc" => Wearer.Stamp(utc, "u"),
                "unix" => $"{(long)(utc - DateTime.UnixEpoch).TotalSeconds}",
                _ => Wearer.Stamp(utc.AddHours(before)),
            };
            return $"{stamp},{(utc.AddHours(offset).Hour == 12 ? 5000 : 500)}";
        });

        var outcome = Activity("time,counts\n" + Wearer.Lines(rows), zone.Length > 0 ? $"--time-zone {zone}" : "").Succeeded();

        Assert.Equal([1440, length, 1440], Days.Numbers("minutesWorn"));
        Assert.All(Days.Numbers("acrophase"), hour => Assert.Equal(12.5, hour, 0.1));
        Assert.Equal([1, 0, 0, 0, 0], Counted("activity.clockChanges", "activity.gaps", "activity.repeated", "activity.unordered", "daysLeftOut"));
        Assert.Equal(style == "local" && zone.Length == 0, outcome.Error.Contains("daylight-saving", StringComparison.Ordinal));
        Assert.Equal(style == "never reset", outcome.Error.Contains("straight through", StringComparison.Ordinal));
    }

    /// <summary>Sorting hides the step back. A clock that was never reset has no doubled hour, even where every row stands twice.</summary>
    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 2)]
    public void AFileSortedByLocalTimeKeepsItsHours(bool isReset, int copies)
    {
        var change = Change(10).Change;
        var rows = Enumerable.Range(-27 * 60, 73 * 60).Select(minute => change.AddMinutes(minute)).Select(utc => (Utc: utc, Local: utc.AddHours(utc < change ? 2 : 1)))
            .SelectMany(row => Enumerable.Repeat($"{Wearer.Stamp(isReset ? row.Local : row.Utc.AddHours(2))},{(row.Local.Hour == 12 ? 5000 : 500)}", copies));

        Activity("time,counts\n" + Wearer.Lines(rows.Order(StringComparer.Ordinal)), KeepAll + " --time-zone Europe/Oslo").Succeeded();

        Assert.Equal([12.5, 12.5, 12.5], Days.Numbers("acrophase"), (a, b) => Math.Abs(a - b) < 0.1);
    }

    [Fact]
    public void ATableOfDaysIsSentOnToTheFit() => Activity("date,counts\n2025-05-12,9000\n2025-05-13,7000\n2025-05-14,8000\n").Refused("ehmfm fit");

    /// <summary>The wearer sleeps through the first run of 02:00 to 03:00, and is active in the second.</summary>
    [Theory]
    [InlineData("")]
    [InlineData(" --time-zone Europe/Oslo")]
    public void BeatsAndActivityMeetInTheRepeatedHour(string zone)
    {
        var change = Change(10).Change;
        DateTime Local(DateTime utc) => utc.AddHours(utc < change ? 2 : 1);
        var beats = Wearer.Timed([.. Enumerable.Repeat(1000, 3600), .. Enumerable.Repeat(900, 4000)], change.AddHours(-1).AddMilliseconds(1));
        var minutes = Enumerable.Range(-120, 240).Select(minute => $"{Wearer.Stamp(Local(change.AddMinutes(minute)))},{(minute < 0 ? 5 : 900)}");

        Both(Wearer.BeatTable(beats.Select(beat => (Local(beat.Time), beat.Interval))), "time,counts\n" + Wearer.Lines(minutes), KeepAll + zone).Succeeded();

        Assert.Equal([1, 0, 0], Counted("heart.clockChanges", "heart.gaps", "heart.unordered"));
        Assert.Equal([231, 1000, 900], (double[])[this["windows"], this["sleep.NNmean.q1"], this["activity.NNmean.q3"]]);
    }

    [Fact]
    public void AnHourLostOnAnOrdinaryNightIsAGap()
    {
        Activity(Wearer.Lines(Wearer.CountTable(Wearer.Counts(24, 1)).Split('\n').Where(row => !row.Contains(" 02:", StringComparison.Ordinal))), KeepAll).Succeeded();
        Assert.Equal([1, 0, 60], [.. Counted("activity.gaps", "activity.clockChanges"), this["minutesMissing"]]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void RepeatedAndUnorderedRowsAreCountedAndChangeNothing(bool heart)
    {
        var lines = (heart ? Wearer.BeatTable(Wearer.Timed(Wearer.Intervals(1, 1))) : Wearer.CountTable(Wearer.Counts(48, 1))).TrimEnd().Split('\n');
        var stream = heart ? "heart" : "activity";
        string Run(IEnumerable<string> rows)
        {
            Features([$"--{stream}", Write("p1.csv", Wearer.Lines(rows.Prepend(lines[0])))], KeepAll).Succeeded();
            return Days.ToString();
        }

        var (expected, shuffled) = (Run(lines[1..]), lines[1..]);
        new Random(1).Shuffle(shuffled);
        Assert.Equal(expected, Run(shuffled));
        Assert.Equal(expected, Run(Enumerable.Reverse(lines[1..])));
        Assert.Equal(expected, Run([.. lines[1..], .. lines[100..150]]));
        Assert.Equal([50, 1], Counted($"{stream}.repeated", $"{stream}.unordered"));
    }

    [Fact]
    public void FilesWithoutDatesGetNumberedDaysOrAStart()
    {
        var counts = Wearer.Lines(Wearer.Counts(48, 1));
        Activity(counts, "--epoch 60 --day-start 5").Succeeded();
        Assert.Equal(["1", "2"], Days["date"]);
        Activity(counts, "--epoch 60 --day-start 5 --start 2025-01-31T05:00").Succeeded();
        Assert.Equal(["2025-01-31", "2025-02-01"], Days["date"]);
        Activity("time,counts\n" + Wearer.Lines(Wearer.Counts(48, 1).Select((count, minute) => $"{Wearer.Stamp(Wearer.Start.AddMinutes(720 + minute), "h:mm tt")},{count}"))).Succeeded();
        Assert.Equal(["2", "1", "3"], [.. Days["date"], .. LeftOut["date"]]);
        Features(["--activity", PathOf("p1.csv")], "--start 2025-01-31").Succeeded();
        Assert.Equal(["2025-02-01"], Days["date"]);
    }

    [Fact]
    public void UtcTimesWithoutAZoneAreFlagged()
    {
        var table = "time,counts\n" + Wearer.Lines(Enumerable.Range(0, 1440).Select(minute => $"{1_747_008_000_000 + (60_000L * minute)},700"));
        Activity(table).Warned("UTC", "--time-zone");
        Assert.Equal(["2025-05-12"], Days["date"]);
        Activity(table, KeepAll + " --time-zone -05:30").Succeeded();
        Assert.Equal([330, 1110], Days.Numbers("minutesWorn"));
        Activity(table, "--time-zone Mars/Olympus").Refused("--time-zone", "Mars/Olympus");
    }

    private static (DateTime Change, int Before, int After) Change(int month) => month == 3 ? (new(2025, 3, 30, 1, 0, 0), 1, 2) : (new(2025, 10, 26, 1, 0, 0), 2, 1);
}
