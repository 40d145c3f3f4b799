using Ehmfm.Wearables;

namespace Ehmfm.Tests;

public class HeartFeatureTests : FeatureScratch
{
    /// <summary>A wave's power is half its amplitude squared.</summary>
    [Theory]
    [InlineData(40, 20, 800)]
    [InlineData(20, 40, 1000)]
    [InlineData(30, 30, 600)]
    public void WavesAtTwoFrequenciesGiveTheRatioOfTheirPowers(double low, double high, double mean)
    {
        Heart(Wearer.Lines(Waves(low, high, mean)), KeepAll).Succeeded();
        var ratio = low * low / (high * high);
        Assert.Equal(ratio, this["lfhf.mean"], 0.03 * ratio);
        Assert.Equal(Math.Sqrt(((low * low) + (high * high)) / 2), this["SDNN.mean"], 0.3);
    }

    [Fact]
    public void OneWaveAloneFallsInItsOwnBand()
    {
        Assert.True(HeartMeasures.Of(Waves(40, 0, 800).AsSpan(0, 375)).LfHf > 100);
        Assert.True(HeartMeasures.Of(Waves(0, 40, 800).AsSpan(0, 375)).LfHf < 0.01);
    }

    /// <summary>The pace changes only across the breaks, so any difference that spanned one would show.</summary>
    [Theory]
    [InlineData("ectopic")]
    [InlineData("artefact")]
    [InlineData("missing cell")]
    [InlineData("gap")]
    [InlineData("gap in whole seconds")]
    public void NoDifferenceSpansABreak(string kind)
    {
        int[] between = kind switch { "ectopic" => [500, 1200], "artefact" => [2900], "missing cell" => [-9], _ => [2500] };
        var intervals = Enumerable.Range(0, 20).SelectMany(stretch => Enumerable.Repeat(stretch % 2 == 0 ? 800 : 880, 50).Concat(between));
        var gap = kind.StartsWith("gap", StringComparison.Ordinal);
        var content = gap ? Wearer.BeatTable(Wearer.Timed(intervals).Where(beat => beat.Interval < 2500), kind == "gap" ? "O" : "s") : Wearer.Lines(intervals);

        Heart(content, KeepAll + " --missing -9").Succeeded();

        Assert.Equal(0, this["RMSSD.max"]);
        Assert.InRange(this["SDNN.min"], 38, 41);
        Assert.Equal(gap ? [19, 0] : [0, 20 * between.Length], Counted("heart.gaps", "beatsRemoved"));
    }

    [Fact]
    public void APacedHeartHasNoSpreadAndNoRatios()
    {
        Heart(Wearer.Lines(Enumerable.Repeat(0.857, 1000)), KeepAll).Succeeded();
        Assert.Equal([857, 0, 0, double.NaN, double.NaN, double.NaN], (double[])[this["NNmean.mean"], this["SDNN.max"], this["ApEn.max"], this["lfhf.mean"], this["SD1SD2.mean"], this["NNskew.mean"]]);
    }

    /// <summary>As NumPy and SciPy give them by default, with ddof = 1 for the variance.</summary>
    [Fact]
    public void SummariesFollowTheirDefinitions()
    {
        double[] expected = [5.5, 3.5, 1, 16, 30.7, Math.Sqrt(30.7), 2.25, 6.25, 4, 1.2982956, 0.2503793];
        Assert.All(expected.Zip(Summary.Of([7, 1, 16, 3, 2, 4])), pair => Assert.Equal(pair.First, pair.Second, 1e-6));
    }

    /// <summary>Beats for 30 × (n + 9) seconds hold n windows.</summary>
    [Theory]
    [InlineData(864, "")]
    [InlineData(863, "863 usable heart windows of the 864 needed (--min-coverage)")]
    public void ADayNeedsThirtyPercentOfItsWindows(int windows, string reason)
    {
        Heart(Wearer.Lines(Enumerable.Repeat(1500, 20 * (windows + 9)))).Succeeded();
        Assert.Equal(reason, string.Concat(LeftOut["reason"]));
        Assert.Equal(reason.Length == 0 ? [0.3] : [], Days.Numbers("coverage"));
    }

    /// <summary>The sample's wearers have a planted pace and depth of breathing for each class.</summary>
    [Fact]
    public void SleepRestAndActivityEachGetTheirOwnHeart()
    {
        Features(["--heart", Repository.Sample("sensors/heart/p1.txt.gz"), "--activity", Repository.Sample("sensors/activity/p1.csv")], "--start 2025-05-12").Succeeded();

        foreach (var ((name, _, interval, breathing), hours) in Wearer.Classes.Zip([8, 13, 3]))
        {
            Assert.Equal(interval, this[$"{name}.NNmean.median"], 2.0);
            Assert.Equal(interval, this[$"{name}.NNmean.mean"], 0.02 * interval);
            Assert.Equal(1, this[$"{name}.SDNN.median"] / Math.Sqrt((400 + (breathing * breathing)) / 2), 0.03);
            Assert.Equal(1, this[$"{name}.lfhf.median"] / (400 / (breathing * breathing)), 0.1);
            Assert.Equal(120 * hours, this[$"{name}.windows"], 20.0);
            Assert.InRange(this[$"{name}.coverage"], 0.99, 1);
        }
    }

    [Fact]
    public void TheSampleIsTheSimulatedWearer()
    {
        foreach (var seed in new[] { 1, 2 })
        {
            using var beats = new StreamReader(new System.IO.Compression.GZipStream(File.OpenRead(Repository.Sample($"sensors/heart/p{seed}.txt.gz")), System.IO.Compression.CompressionMode.Decompress));
            Assert.Equal(Wearer.Lines(Wearer.Intervals(27, seed)), beats.ReadToEnd());
            Assert.Equal(Wearer.CountTable(Wearer.Counts(27, seed)), File.ReadAllText(Repository.Sample($"sensors/activity/p{seed}.csv")));
        }
    }

    /// <summary>The beats stop at 08:05, which leaves one of the 13 hours of rest and a few windows of its activity.</summary>
    [Fact]
    public void AClassWithTooFewWindowsIsMissing()
    {
        var beats = Wearer.BeatTable(Wearer.Timed(Wearer.Intervals(9, 1)).TakeWhile(beat => beat.Time < Wearer.Start.AddMinutes(485)));
        Both(beats, Wearer.CountTable(Wearer.Counts(24, 1))).Succeeded();
        Assert.InRange(this["activity.windows"], 1, 10);
        Assert.Equal(["", ""], [Days["activity.NNmean.mean"][0], Days["activity.SDNN.var"][0]]);
        Assert.Equal(1.0 / 13, this["rest.coverage"], 0.01);
        Assert.Equal(7.0 / 8, this["sleep.coverage"], 0.01);
    }

    [Fact]
    public void WindowsWhileTheWatchIsOffHaveNoClass()
    {
        Both(Wearer.BeatTable(Wearer.Timed(Wearer.Intervals(2, 1))), Wearer.CountTable(Wearer.Counts(24, 1).Select((count, minute) => minute < 180 ? 0 : count)), KeepAll).Succeeded();
        Assert.Equal([231, 0, 0, 0], (double[])[this["windows"], this["sleep.windows"], this["rest.windows"], this["activity.windows"]]);
    }

    [Fact]
    public void ThePresetIsThePapersTable()
    {
        Both(Wearer.BeatTable(Wearer.Timed(Wearer.Intervals(1, 1))), Wearer.CountTable(Wearer.Counts(24, 1)), KeepAll + " --preset paper").Succeeded();
        Assert.Equal(
            "id date meanAcc amplitude SWCK L5 NNmean.min NNmean.mean NNskew.q3 SDNN.max SDNN.min SDNN.mean SDNN.var lfhf.min lfhf.mean dc.min dc.mean "
            + "SD1SD2.max SD1SD2.min SD1SD2.mean SD1SD2.var ApEn.max ApEn.min ApEn.mean ApEn.var",
            string.Join(' ', Days.Header));
        Assert.DoesNotContain("", Assert.Single(Days.Rows));
    }

    /// <summary>Twenty minutes of intervals, with waves of these amplitudes at 0.1 and 0.25 Hz.</summary>
    private static double[] Waves(double low, double high, double mean)
    {
        var intervals = new List<double>();
        for (var time = 0.0; time < 1200; time += intervals[^1] / 1000)
        {
            intervals.Add(mean + (low * Math.Sin(2 * Math.PI * 0.1 * time)) + (high * Math.Sin(2 * Math.PI * 0.25 * time)));
        }

        return [.. intervals];
    }
}
