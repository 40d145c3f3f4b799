using System.Globalization;
using System.Text;

namespace Ehmfm.Tests;

/// <summary>Other spellings of one table must give its one log-likelihood.</summary>
public class ReadingTests : Scratch
{
    private static readonly string Model = Repository.Case("missing.json");

    [Theory]
    [InlineData(",", ";")]
    [InlineData(",", "\t")]
    [InlineData(",", " , ")]
    [InlineData("\n", "\r\n")]
    [InlineData("\n", "\r")]
    [InlineData("\n", "\n\n")]
    [InlineData("\n", ",\n")]
    [InlineData("\n", ",\"a, \"\"quoted\"\"\nnote\"\n")]
    public void SeparatorsAndLineEndsDoNotMatter(string usual, string other) =>
        Assert.Equal(Score(Table()), Score(Table().ToString().Replace(usual, other, StringComparison.Ordinal)));

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void AByteOrderMarkNamesTheEncoding(string encoding)
    {
        File.WriteAllText(PathOf("marked.csv"), Table().ToString(), Encoding.GetEncoding(encoding));
        Assert.Equal(Score(Table()), (double)Outcome.Of("score", Model, PathOf("marked.csv")).Json["logLikelihood"]!);
    }

    [Theory]
    [InlineData("NA")]
    [InlineData("NaN")]
    [InlineData("\"\"")]
    [InlineData("-99.0", "--missing", "-99")]
    [InlineData("skipped", "--missing", "-99,skipped")]
    public void MissingCellsHaveManySpellings(string cell, params string[] options) =>
        Assert.Equal(Score(Table()), Score(Table().Edit("y2", (_, old) => old.Length == 0 ? cell : old), options));

    [Theory]
    [InlineData("yyyy-MM-dd HH:mm:ss", 0)]
    [InlineData("yyyy-MM-ddTHH:mm:ss.fffZ", 0)]
    [InlineData("yyyy-MM-ddTHH:mm:sszzz", 5)]
    public void TimestampsAreMeasuredInDays(string format, int zones)
    {
        string Stamp(int row, string day) => DateTimeOffset.UnixEpoch.AddYears(54).AddSeconds(Math.Round(86_400 * double.Parse(day, CultureInfo.InvariantCulture)))
            .ToOffset(TimeSpan.FromHours(row % (zones + 1))).ToString(format, CultureInfo.InvariantCulture);
        Assert.Equal(Score(Table()), Score(Table().Edit("day", Stamp)), 1e-10);
    }

    [Fact]
    public void RowsMayComeInAnyOrder()
    {
        var table = Watch();
        table.Rows.Reverse();
        var model = Repository.Sample("models/watch.json");
        Assert.Equal(Outcome.Of("decode", model, Repository.Sample("watch.csv")).Succeeded().Output, Outcome.Of("decode", model, Write("reversed.csv", table)).Output);
    }

    [Fact]
    public void IdsAreWrittenBackAsTheyCame()
    {
        string[] ids = ["007", "7", "10", "12345678901234567890", "12345678901234567891"];
        var table = Table().Edit("id", (row, _) => ids[(row + 2) % ids.Length]);
        Assert.Equal(ids, Outcome.Of("decode", Model, Write("ids.csv", table)).Table["id"].Distinct());
        Assert.Contains("\n\"a, \"\"b\"\"\",4.23,", Outcome.Of("decode", Model, Write("ids.csv", table.Edit("id", 0, "\"a, \"\"b\"\"\""))).Output, StringComparison.Ordinal);
    }

    [Fact]
    public void AFitRemembersItsMissingCodes()
    {
        FitWatch(Watch().Edit("steps", (_, cell) => cell.Length == 0 ? "-1" : cell), "--missing -1").Succeeded();
        Assert.Equal(LogLikelihood, (double)Outcome.Of("score", ModelPath, PathOf("table.csv")).Json["logLikelihood"]!, 1e-7);
    }

    private static Csv Table() => Csv.Load(Repository.Case("missing.csv"));

    private double Score(object table, params string[] options) => (double)Outcome.Of(["score", Model, Write("table.csv", table), .. options]).Json["logLikelihood"]!;
}
