using System.Globalization;
using System.Runtime.CompilerServices;

namespace Ehmfm.Generators.Tests;

public class SnapshotTests
{
    private static readonly Dictionary<string, string> Records = new()
    {
        ["Patient"] = """
            using Ehmfm;
            namespace Clinic;

            public enum Sex { Female, Male }

            [Covariates]
            public partial record Patient([Center(40), Scale(10)] double Age, [Reference(Sex.Male)] Sex Sex, bool Smoker);
            """,
        ["EveryTerm"] = """
            using Ehmfm;

            public enum Band { [Level("<30")] Young, [Level(">=30")] Older }

            public static partial class Study
            {
                [Covariates, Interaction(nameof(Dose), nameof(Site)), Interaction(nameof(Band), nameof(Insured))]
                public readonly partial record struct Visit(
                    [Log, Center(-1.5), Scale(0.25), Polynomial(3)] float Dose,
                    [Column("INCOME (in €)")] decimal? Income,
                    [Levels("inner city", "rural", "<5 km"), Reference("rural")] string? Site,
                    Band? Band,
                    [Input] int Weight,
                    [Input] string Notes,
                    [Ignore] System.Guid Key)
                {
                    public required bool? Insured { get; init; }

                    [Center(25)]
                    public double Load => Weight / 1.8 /* metres */ + Notes.Length;
                }
            }
            """,
    };

    public static TheoryData<string> Names => [.. Records.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public Task Code(string name) => Verify(new Project(Records[name]).Generated, "cs").UseDirectory("Snapshots").UseFileName(name);

    [Theory]
    [MemberData(nameof(Names))]
    public void TheSnapshotCompilesWithoutAWarning(string name)
    {
        var snapshot = File.ReadAllText(Snapshot(name));
        Assert.Contains("class DesignMatrix", snapshot, StringComparison.Ordinal);
        Assert.DoesNotContain(Project.Compile(Records[name], snapshot).GetDiagnostics(), Project.Matters);
    }

    /// <summary>Swedish has a minus sign of its own, German a decimal comma, and Turkish a capital of "i" with a dot.</summary>
    [Theory]
    [InlineData("tr-TR")]
    [InlineData("de-DE")]
    [InlineData("sv-SE")]
    public void TheLocaleDoesNotChangeTheCode(string locale)
    {
        var usual = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new CultureInfo(locale);
        try
        {
            Assert.Equal("1,5", $"{1.5}");
            Assert.Equal(File.ReadAllText(Snapshot("EveryTerm")).TrimEnd(), new Project(Records["EveryTerm"]).Generated.TrimEnd());
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    private static string Snapshot(string name, [CallerFilePath] string file = "") => Path.Combine(Path.GetDirectoryName(file)!, "Snapshots", $"{name}.verified.cs");
}
