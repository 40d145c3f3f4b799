using System.IO.Compression;
using System.Text;

namespace Ehmfm.Tests;

/// <summary>Each input is past a limit, and must be refused by a process that may use 192 MB.</summary>
public class LimitTests : Scratch
{
    private const string Header = "id,day,x1,x2,y1,y2,y3,y4,y5,y6\n";

    [Theory]
    [InlineData("", "c,", 1_900_000, "20,000 columns")]
    [InlineData(Header, ",", 3_900_000, "20,000 columns")]
    [InlineData(Header, "x", 1_100_000, "1,000,000 characters")]
    [InlineData(Header + "\"", "a line\n", 200_000, "1,000,000 characters")]
    [InlineData(Header, "x", 5_000_000, "4,000,000 characters")]
    public void TooLargeATable(string start, string piece, int count, string limit) => Score(Write("table.csv", start + Repeat(piece, count))).Refused(limit);

    [Fact]
    public void AGzipFileThatUnpacksTooFar()
    {
        var member = FormatTests.Gzip(Encoding.ASCII.GetBytes(Repeat(new string(' ', 999) + "\n", 10_000)));
        Score(Bytes("table.gz", [.. FormatTests.Gzip(Encoding.ASCII.GetBytes(Header)), .. Enumerable.Repeat(member, 100).SelectMany(bytes => bytes)])).Refused("unpacks to over 64 MB");
    }

    [Fact]
    public void AWorkbookThatUnpacksTooFar()
    {
        using (var archive = ZipFile.Open(PathOf("table.xlsx"), ZipArchiveMode.Create))
        {
            using var entry = archive.CreateEntry("xl/sharedStrings.xml").Open();
            entry.Write(new byte[70 << 20]);
        }

        Score(PathOf("table.xlsx")).Refused("unpacks to over 64 MB");
    }

    [Theory]
    [InlineData("[", 100_000, "depth of 32")]
    [InlineData(" ", 33 << 20, "32 MB")]
    public void TooLargeAModelFile(string piece, int count, string limit) => Run("score", Write("model.json", Repeat(piece, count)), Repository.Case("missing.csv")).Refused(limit);

    [Fact]
    public void TooManyStatesFactorsOrLevels()
    {
        FitWatch(Watch(), "--states 31").Refused("states", "30");
        FitWatch(Watch(), "--factors 101").Refused("factors", "100");
        FitWatch(Watch().Edit("sex", (row, _) => $"level{row}")).Refused("3,076 levels", "limit is 1000");
    }

    [Fact]
    public void ATableAtTheLimitsIsRead()
    {
        var names = string.Join(',', Enumerable.Range(2, 19_999).Select(column => $"y{column}"));
        var panel = Texts.Read($"id,{names}\n{new string('a', 1_000_000)}{Repeat(",1", 19_999)}", Texts.Plain with { Features = ["y*"] });
        Assert.Equal(19_999, panel.Values.Sum());
    }

    private static string Repeat(string piece, int count) => new StringBuilder().Insert(0, piece, count).ToString();

    private static Outcome Run(params string[] arguments) => ToolProcess.Run(arguments, [], ("DOTNET_GCHeapHardLimit", "0xC000000"));

    private static Outcome Score(string table) => Run("score", Repository.Case("missing.json"), table);
}
