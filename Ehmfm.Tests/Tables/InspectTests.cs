namespace Ehmfm.Tests;

public class InspectTests : Scratch
{
    private const string Diary = """
        Diary, wave 1
        Participant;Datum;steps;mood;note;unused
        p1;12.03.2024;8.833;3,5;ok;
        p1;13.03.2024;950;NA;ok;
        p1;16.03.2024;?;4;"ill; tired";
        p2;12.03.2024;12.001;2,5;;
        """;

    [Fact]
    public void ItShowsWhatWasUnderstood()
    {
        var path = Write("diary.csv", Diary);
        Assert.Equal(
            $"""
            File      {path}: text in utf-8, separated by semicolons, header on line 2
            Size      4 rows, 6 columns
            Subjects  2 in "Participant", with 1 to 3 rows each, median 3
            Gaps      uneven, 1 to 3, median 3, in days of "Datum"
                      The id and time are guessed from the names. --id and --time name others.
            Note      The times in "Datum" are read as dates with the day first.

            column       type    missing  values
            Participant  text       0.0%  2 values: "p1", "p2"
            Datum        date       0.0%  2024-03-12 to 2024-03-16
            steps        number     0.0%  950 to 12001, decimal comma; 1 other cell such as "?"
            mood         number    25.0%  2.5 to 4, decimal comma
            note         text      25.0%  2 values: "ok", "ill; tired"
            unused       empty    100.0%

            """.ReplaceLineEndings("\n"),
            Outcome.Of("inspect", path).Succeeded().Output);
    }

    [Fact]
    public void OnlyNamedColumnsAreRefused()
    {
        var path = Write("table.csv", "id,date,y\na,01/02/2024,1\na,01/03/2024,2");
        var guessed = Outcome.Of("inspect", path);
        guessed.Warned("do not make a panel", "--time-format");
        Assert.Contains("ambiguous, as \"01/02/2024\"", guessed.Output, StringComparison.Ordinal);
        Outcome.Of("inspect", path, "--id", "id", "--time", "date").Refused("ambiguous");
        Assert.Contains("all 29 in days", Outcome.Of("inspect", path, "--time-format", "dmy").Succeeded().Output, StringComparison.Ordinal);
    }

    [Fact]
    public void ItPointsOutLikelyCodes() => Outcome.Of("inspect", Write("table.csv", Watch().Edit("rmssd", 5, "-99"))).Warned("\"rmssd\"", "--missing -99");
}
