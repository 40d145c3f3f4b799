using System.Text.RegularExpressions;

namespace Ehmfm.Tests;

public partial class DocsTests : DocsFolder
{
    private const string RealData = "../shared/data";

    public static TheoryData<string> Pages => [.. PageNames()];

    public static TheoryData<string> PagesWithRealData => [.. PageNames().Where(page => Sections(page).Any(ReadsRealData))];

    /// <summary>Runs a page's commands in order. A text block must be what the command before it printed.</summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void CommandsRunAndPrintWhatThePageShows(string page) => RunBlocks(page, onRealData: false);

    /// <summary>Likewise for the sections whose commands read the real data sets.</summary>
    [RealDataTheory]
    [MemberData(nameof(PagesWithRealData))]
    public void CommandsOnRealDataRunAndPrintWhatThePageShows(string page) => RunBlocks(page, onRealData: true);

    /// <summary>Each C# block must stand, line for line, in code that is compiled and run.</summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void CSharpBlocksAreTestedCode(string page)
    {
        static string Bare(string code) => string.Join('\n', code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Where(line => !line.StartsWith("using Ehmfm", StringComparison.Ordinal)));

        var sources = Directory.GetFiles(Path.Combine(Repository.Root, "Ehmfm.Tests", "Docs"), "*Examples.cs").Select(file => Bare(File.ReadAllText(file))).ToList();
        Assert.All(Blocks(page).Where(block => block.Language == "csharp"), block => Assert.Contains(sources, source => source.Contains(Bare(block.Code), StringComparison.Ordinal)));
    }

    [Fact]
    public void TheReadmeFitsTheSampleAndLinksEveryPage()
    {
        Assert.Matches(ToolCall(), Blocks("README.md").First().Code.Split('\n')[0]);
        var readme = File.ReadAllText(Path.Combine(Repository.Root, "README.md"));
        Assert.All(PageNames().Skip(1), page => Assert.Contains($"({page})", readme, StringComparison.Ordinal));
    }

    private static IEnumerable<string> PageNames() =>
        Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md").Select(file => "docs/" + Path.GetFileName(file)).Prepend("README.md");

    private static string[] Sections(string page) => File.ReadAllText(Path.Combine(Repository.Root, page)).ReplaceLineEndings("\n").Split("\n## ");

    private static IEnumerable<(string Language, string Code)> Fenced(string text) => Fence().Matches(text).Select(block => (block.Groups[1].Value, block.Groups[2].Value));

    private static IEnumerable<(string Language, string Code)> Blocks(string page) => Sections(page).SelectMany(Fenced);

    private static bool ReadsRealData(string section) => Commands(section).Any(call => call.Value.Contains(RealData, StringComparison.Ordinal));

    private static IEnumerable<Match> Commands(string text) =>
        text.Replace("\\\n", "", StringComparison.Ordinal).Split('\n').Select(line => ToolCall().Match(line)).Where(call => call.Success);

    private static void RunBlocks(string page, bool onRealData)
    {
        var printed = "";
        foreach (var (language, code) in Sections(page).Where(section => ReadsRealData(section) == onRealData).SelectMany(Fenced))
        {
            if (language == "sh")
            {
                printed = Commands(code).Aggregate("", (_, call) => Run(call.Groups["arguments"].Value, call.Groups["file"].Value));
            }
            else if (language == "text")
            {
                Assert.StartsWith(Steady(code), Steady(printed), StringComparison.Ordinal);
            }
        }
    }

    private static string Run(string arguments, string file)
    {
        var output = Outcome.Of([.. Word().Matches(arguments).Select(word => word.Value.Trim('\'').Replace(RealData, Repository.SharedData, StringComparison.Ordinal))]).Succeeded().Output;
        if (file.Length > 0)
        {
            File.WriteAllText(file, output);
        }

        return output;
    }

    /// <summary>Without what rounding can change from one processor to another: counts of iterations and starts, and late decimals.</summary>
    private static string Steady(string text) => Unsteady().Replace(text, "");

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"^(ehmfm|dotnet run -c Release --project Ehmfm\.Cli --) (?<arguments>.*?)( > (?<file>\S+))?$")]
    private static partial Regex ToolCall();

    [GeneratedRegex(@"'[^']*'|\S+")]
    private static partial Regex Word();

    [GeneratedRegex(@"\d+(?= iterations)|\d+ of \d+(?= starts)|(?<=\.\d{3})\d+")]
    private static partial Regex Unsteady();
}
