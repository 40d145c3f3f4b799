using Ehmfm.Data;
using static Ehmfm.Tests.Texts;

namespace Ehmfm.Tests;

public class LevelAndJoinTests : Scratch
{
    private static readonly string Model = Repository.Sample("models/watch.json");

    private static double Expected => (double)Outcome.Of("score", Model, Repository.Sample("watch.csv")).Json["logLikelihood"]!;

    [Fact]
    public void LevelsThatDifferByCaseOrSpacesAreOne()
    {
        var panel = Read("id,x,y\na,< 30,1\nb,<30,1\nc,<30,1\nd,Old,1\ne,OLD ,1\nf,1 2,1\ng,12,1", Plain with { Covariates = ["x"] });
        Assert.Equal(["1 2", "12", "<30", "OLD"], panel.Covariates[0].Levels!);
        Warned(panel, "\"<30\", \"< 30\"", "one level");
        var shouted = Write("table.csv", Watch().Edit("sex", (_, sex) => sex.ToUpperInvariant()));
        Assert.Equal(Expected, (double)Outcome.Of("score", Model, shouted).Json["logLikelihood"]!);
    }

    [Fact]
    public void AnotherReferenceLevelTurnsTheSign()
    {
        FitWatch(Watch(), "--no-report").Succeeded();
        var (logLikelihood, effect) = (LogLikelihood, (double)Saved["coefficients"]![0]![1]![2]!);
        FitWatch(Watch(), "--reference sex=MALE --no-report").Succeeded();
        Assert.Equal("sex[female]", (string)Saved["terms"]![2]!);
        Assert.Equal(-effect, (double)Saved["coefficients"]![0]![1]![2]!, 1e-3);
        Assert.Equal(logLikelihood, (double)Outcome.Of("score", ModelPath, PathOf("table.csv")).Json["logLikelihood"]!, 1e-4);
        FitWatch(Watch(), "--reference sex=other").Refused("no level \"other\"", "\"female\", \"male\"");
        FitWatch(Watch(), "--reference sex").Refused("--reference");
    }

    [Fact]
    public void AJoinedTableGivesTheCovariates()
    {
        var rows = Write("rows.csv", Watch().ToString().Replace(",age,sex,", ",a,b,", StringComparison.Ordinal));
        var people = Watch().Rows.Select(row => $"{row[3]};{row[0]};{row[2]},0").Distinct().Prepend("Sex;code;Age").ToList();
        string[] Score(IEnumerable<string> lines) => ["score", Model, rows, "--join", Write("people.csv", string.Join('\n', lines)), "--join-id", "code"];

        Assert.Equal(Expected, (double)Outcome.Of(Score([.. people, people[1], "male;99;30"])).Json["logLikelihood"]!);
        Outcome.Of(Score(people.Select(line => line.Replace(";7;", ";007;", StringComparison.Ordinal)))).Warned("no match for 1 subject: \"7\"", "\"7\" is not \"007\"");
        Outcome.Of(Score([.. people, "female;1;48"])).Refused("line 62", "subject \"1\"", "\"48\"", "line 2");
        Outcome.Of(Score([people[0], "male;x;30"])).Refused("no match for any subject");
        Outcome.Of(Score(people)[..^2]).Refused("no column \"person\"", "--join-id");
        Outcome.Of("score", Model, rows).Refused("no column \"age\"", "--join");
    }

    [Fact]
    public void AJoinThatAddsNothingIsWarnedOf() => Warned(Read("id,y\na,1", options: new ReadOptions { Join = Write("people.csv", "id,x\na,1") }), "was not joined");
}
