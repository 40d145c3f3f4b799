using System.Globalization;
using static Ehmfm.Tests.Texts;

namespace Ehmfm.Tests;

public class TimeTests : Scratch
{
    private static readonly PanelColumns Timed = new() { Id = "id", Time = "y", Features = ["z"] };

    [Theory]
    [InlineData("2024-03-31", "2024/3/31|31/03/2024|3/31/2024|31.3.24|31. 3. 2024|20240331|2024年3月31日|Sun, 3/31/2024")]
    [InlineData("2024-03-31", "31 March 2024|31-Mar-24|31MAR2024|March 31st, 2024|Sunday, March 31, 2024|31. März 2024|31 de marzo de 2024|2024-Mar-31")]
    [InlineData("2024-03-31T14:05", "2024-03-31 14:05|2024-03-31T14:05:00.000Z|3/31/2024 2:05 PM|3/31/24, 2:05:00\u202Fp.m.|31.3.2024 14.05|March 31, 2024 at 2:05pm")]
    [InlineData("2024-03-31T14:05", "2024-03-31T16:05+02:00|2024-03-31 08:35:00-0530|2024-03-31 16:05:00 CEST|2024-03-31 17:05:00 +03|Sun, 31 Mar 2024 14:05:00 GMT")]
    [InlineData("2024-03-31T14:05", "20240331T140500Z|202403311405|31MAR2024:14:05:00|Sun Mar 31 14:05:00 2024|1711893900|1711893900000|1.7118939E+18")]
    [InlineData("2024-03-31T00:00:01.25", "3/31/2024 12:00:01.25 AM|2024-03-31 00:00:01,250")]
    [InlineData("2024-03-31T12:00", "3/31/2024 12 PM|2024-03-31 12:00")]
    public void EverySpellingIsOneMoment(string moment, string spellings)
    {
        var expected = (DateTimeOffset.Parse(moment, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal) - DateTimeOffset.UnixEpoch).TotalSeconds;
        Assert.All(spellings.Split('|'), cell => Assert.Equal(expected, Assert.Single(Times(cell).Occasions.Times)));
    }

    [Theory]
    [InlineData("01/02/2024|13/02/2024", null, 12)]
    [InlineData("01/02/2024|01/13/2024", null, 11)]
    [InlineData("01/02/2024|01/03/2024", TimeFormat.Dmy, 29)]
    [InlineData("01/02/2024|01/03/2024", TimeFormat.Mdy, 1)]
    [InlineData("24-03-30|24-03-31", TimeFormat.Ymd, 1)]
    [InlineData("01/02/2024 06:00|01/02/2024 18:00", null, 0.5)]
    [InlineData("20240229|20240301", null, 1)]
    [InlineData("20240229|20240301", TimeFormat.Number, 72)]
    [InlineData("1711893900|1711980300", TimeFormat.Number, 86_400)]
    [InlineData("0|43200000", TimeFormat.UnixMilliseconds, 0.5)]
    [InlineData("1,5|4", null, 2.5)]
    public void TheWholeColumnOrTheOptionSettlesTheFormat(string cells, TimeFormat? format, double gap) =>
        Assert.Equal([0, gap], Times(cells, format).Occasions.Gaps(TimeUnit.Day));

    [Theory]
    [InlineData("01/02/2024|01/03/2024", "line 2", "ambiguous", "--time-format dmy", "--time-format mdy")]
    [InlineData("24-03-30|24-03-31", "ambiguous", "--time-format ymd")]
    [InlineData("13/02/2024|14/02/2024|02/15/2024", "line 4", "not a date with the day first")]
    [InlineData("2024-02-28|2024-02-30", "line 3", "not a date")]
    [InlineData("2024-02-28 10:00|2024-02-28 25:00", "line 3", "like the first")]
    [InlineData("2024-02-28 10:00 XYZ", "line 2", "expected a number or a date")]
    [InlineData("10:00|11:00", "without a date", "--time \"date,y\"")]
    public void WhatCannotBeSettledIsRefused(string cells, params string[] words) => Refused(() => Times(cells), words);

    [Theory]
    [InlineData("2024-02-28 10:00|2024-02-28 12:00+01:00", "some have none")]
    [InlineData("0|1711893900|1711980300", "look like Unix times")]
    public void AMixtureIsWarnedOf(string cells, string words) => Warned(Times(cells), words);

    [Fact]
    public void ADateAndATimeOfDayMakeOneColumn()
    {
        var table = Write("table.csv", "id,Date,Time,z\n" + string.Concat(Enumerable.Range(0, 20).Select(row => $"a,3/{10 + (row / 2)}/2024,6:00 {(row % 2 == 0 ? "AM" : "PM")},{row % 3}\n")));
        Fit(table, "--id id --time Date,Time --features z --states 1 --factors 0 --time-unit hours --no-report").Succeeded();
        Assert.Equal(("hour", 12), ((string)Saved["timeUnit"]!, (double)Saved["step"]!));
        Assert.Contains("\na,3/10/2024 6:00 PM,1,1\n", Outcome.Of("decode", ModelPath, table).Succeeded().Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("dmy", "0{0}/0{1}/2024")]
    [InlineData("unix-seconds", "{1}{0}000")]
    public void TheModelRemembersTheFormatAndReadsItsOwnSimulations(string format, string time)
    {
        var table = Write("table.csv", "id,t,z\n" + string.Concat(Enumerable.Range(0, 81).Select(row => $"a,{string.Format(CultureInfo.InvariantCulture, time, 1 + (row % 9), 1 + (row / 9))},{row % 4}\n")));
        Fit(table, $"--id id --time t --features z --states 1 --factors 0 --time-format {format} --transitions discrete --no-report").Succeeded();
        Assert.Equal(LogLikelihood, (double)Outcome.Of("score", ModelPath, table).Json["logLikelihood"]!, 1e-9);

        // At another spacing than the model's, there would be a warning.
        var simulated = Write("simulated.csv", Outcome.Of("simulate", ModelPath, "--subjects", "2", "--rows", "5").Succeeded().Output);
        Assert.Equal("", Outcome.Of("score", ModelPath, simulated).Succeeded().Error);
    }

    private static Panel Times(string cells, TimeFormat? format = null) =>
        Read("id,y,z\n" + string.Concat(cells.Split('|').Select(cell => $"a,\"{cell}\",0\n")), Timed with { TimeFormat = format });
}
