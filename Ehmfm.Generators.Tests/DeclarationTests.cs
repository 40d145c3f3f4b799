using Microsoft.CodeAnalysis;

namespace Ehmfm.Generators.Tests;

/// <summary>The ways and places in which a record can be declared.</summary>
public class DeclarationTests
{
    private const string Uses = """
        {
            var row = new double[P.DesignMatrix.TermCount];
            P.DesignMatrix.WriteRow(Sample, row);
            System.Func<Ehmfm.Panel<P>, double> typed = panel => P.ContinuousTime(states: 2, factors: 1).Fit(panel).Coefficients(1, 2).Age;
            return row;
        }
        """;

    [Theory]
    [InlineData("[Covariates] public partial record P([Center(40)] double Age);", "new(43)")]
    [InlineData("[Covariates] internal sealed partial record class P([property: Center(40)] double Age);", "new(43)")]
    [InlineData("[Covariates] partial record P([field: Center(40)] double Age);", "new(43)")]
    [InlineData("[Covariates] partial record struct P([Center(40)] byte Age);", "new(43)")]
    [InlineData("[Covariates] readonly partial record struct P([Center(40)] in long? Age);", "new(43)")]
    [InlineData("[Covariates] partial class P { [Center(40)] public required decimal Age { get; init; } [Ignore] public required object? Tag; }", "new() { Age = 43, Tag = null }")]
    [InlineData("[Covariates] partial class P([Center(40)] double age, int unused = 0) { public double Age { get; } = age + unused; }", "new(43)")]
    [InlineData("[Covariates] partial class P { private readonly double age; public P(double age) => this.age = age; [Center(40)] public double Age => age; }", "new(43)")]
    [InlineData("[Covariates] partial struct P { [Center(40)] public float Age; public static int Count => 0; public int this[int i] => i; }", "new() { Age = 43 }")]
    [InlineData("abstract record B([Center(40)] double Age); [Covariates] partial record P(double Age) : B(Age);", "new(43)")]
    [InlineData("[Covariates] partial record B([Center(40)] double Age); [Covariates] partial record P(double Age) : B(Age);", "new(43)")]
    [InlineData("[Covariates] partial record P([Input] int Born) { [Center(40)] public double Age => 2000 - Born; }", "new(1957)")]
    [InlineData("#nullable disable\n[Covariates] partial record P([Center(40)] double Age, [Input] string Name);", "new(43, null)")]
    public void ARecordOfAnyShapeGivesItsRow(string declaration, string sample) => Assert.Equal(
        [1.0, 3], new Project($"using Ehmfm;\n{declaration}\nstatic class Probe {{ static P Sample => {sample}; public static double[] Result {{ get {Uses} }} }}").Result<double[]>());

    [Theory]
    [InlineData("class")]
    [InlineData("static class")]
    [InlineData("struct")]
    [InlineData("ref struct")]
    [InlineData("record")]
    [InlineData("record struct")]
    [InlineData("interface")]
    public void ARecordCanBePrivateInsideAnyType(string keyword) => Assert.Equal([1.0, 43], new Project($$"""
        namespace A.B
        {
            partial class Outermost
            {
                internal {{keyword.Insert(keyword.StartsWith("static", StringComparison.Ordinal) ? 7 : keyword.StartsWith("ref", StringComparison.Ordinal) ? 4 : 0, "partial ")}} Outer
                {
                    [Ehmfm.Covariates] private partial record P(double Age);
                    private static P Sample => new(43);
                    public static double[] Row() {{Uses}}
                }
            }
        }

        static class Probe { public static double[] Result => A.B.Outermost.Outer.Row(); }
        """).Result<double[]>());

    [Fact]
    public void ARecordWithoutCovariatesHasTheInterceptAlone() => Assert.Equal(["(intercept)"], Terms("P", "[Ehmfm.Covariates] partial record P;"));

    [Fact]
    public void TypesOfOneNameHaveAnOutputEach()
    {
        var project = new Project("""
            namespace A { [Ehmfm.Covariates] partial record Pa(double Age); [Ehmfm.Covariates] partial record PA(double Size); }
            namespace B { [Ehmfm.Covariates] partial record Pa(bool Smoker); }
            static class Probe { public static string[] Result => [A.Pa.DesignMatrix.Terms[1], A.PA.DesignMatrix.Terms[1], B.Pa.DesignMatrix.Terms[1]]; }
            """);
        Assert.Equal(["Age", "Size", "Smoker[true]"], project.Result<string[]>());
        Assert.Equal(3, project.Run.GeneratedSources.Length);
    }

    [Fact]
    public void ARecordSplitOverFilesHasOneOutput()
    {
        string[] files = ["[Ehmfm.Covariates] partial record P(double Age);", "[Ehmfm.Interaction(\"Age\", \"Size\")] partial record P { public int Size { get; init; } }"];
        Assert.Equal(["(intercept)", "Age", "Size", "Age:Size"], Terms("P", files));
        Assert.Single(new Project(files).Run.GeneratedSources);
    }

    [Fact]
    public void TheAttributeOnTwoPartsIsOnlyTheCompilersError() =>
        Assert.Equal("CS0579", Assert.Single(new Project("[Ehmfm.Covariates] partial record P(double Age);", "[Ehmfm.Covariates] partial record P;").Diagnostics).Id);

    [Fact]
    public void KeywordsAreEscaped() => Assert.Equal(["(intercept)", "class", "int[null]", "class:int[null]"], Terms("@namespace.@event.@record", """
        namespace @namespace.@event;
        enum @enum { @default, @null }
        [Ehmfm.Covariates, Ehmfm.Interaction(nameof(@class), nameof(@int))]
        partial record @record(double @class) { public @enum @int { get; init; } }
        """));

    [Theory]
    [InlineData("System")]
    [InlineData("Ehmfm")]
    [InlineData("Clinic.System")]
    [InlineData("Clinic.Ehmfm")]
    public void TheUsersNamesDoNotHideOurs(string space) => Assert.Equal(7, Terms($"{space}.P", $$"""
        namespace {{space}};
        class Vector512;
        [global::Ehmfm.Covariates]
        partial record P([global::Ehmfm.Log] double System, double Ehmfm, double Schema, double Terms, bool row, double TermCount);
        """).Length);

    [Theory]
    [InlineData("""  "resting heart rate"  """, "resting heart rate")]
    [InlineData("""  "say \"when\" {0}"  """, "say \"when\" {0}")]
    [InlineData("""  @"C:\new\table"  """, @"C:\new\table")]
    [InlineData("""  "two\r\nlines\u2028</c> & */ --> \u0001"  """, "two\r\nlines\u2028</c> & */ --> \u0001")]
    public void AColumnOrLevelStaysAStringLiteral(string literal, string text) => Assert.Equal(
        ["(intercept)", text, $"Site[{text}]"],
        Terms("P", $"using Ehmfm; [Covariates] public partial record P([Column({literal})] double Rate, [Levels(\"a\", {literal})] string Site);"));

    [Fact]
    public void LevelsNameTheirCoefficients() => Assert.Equal(["Age[20-24]", "Age[>=30]", "Age[65+]", "Code[a.b]", "Smoker[false]"], new Project("""
        using Ehmfm;
        using N = P.DesignMatrix.TermNames;
        [Covariates] partial record P([Levels("<20", "20-24", ">=30", "65+")] string Age, [Levels("a-b", "a.b")] string Code, [Reference(true)] bool Smoker);
        static class Probe { public static string[] Result => [N.Age20_24, N.AgeAtLeast30, N.Age65Plus, N.CodeLevel2, N.SmokerFalse]; }
        """).Result<string[]>());

    [Fact]
    public void OnlyAPanelOfTheRecordCompiles() => Assert.Equal(["CS1503", "CS1503"], new Project("""
        using Ehmfm;
        [Covariates] partial record P(double Age);
        [Covariates] partial record Q(double Age);
        static class Probe { public static object[] Fits(Panel<P> own, Panel<Q> other, Panel plain) => [S.Fit(own), S.Fit(other), S.Fit(plain)]; static ModelSpecification<P, P.Coefficients> S => P.DiscreteTime(2, 1); }
        """).Diagnostics.Select(diagnostic => diagnostic.Id));

    [Theory]
    [InlineData("[Scale(10)]")]
    [InlineData("[Scale(0)]")]
    public void AnEditToAnUnrelatedFileLeavesEveryStepCached(string attribute)
    {
        var record = $"using Ehmfm; enum Sex {{ F, M }} [Covariates, Interaction(\"Age\", \"Sex\")] partial record P({attribute} double Age, Sex Sex) {{ public bool Old => Age > 65; }}";
        var project = new Project(record, "class Other;");
        static IEnumerable<IncrementalStepRunReason> Reasons(IEnumerable<IncrementalGeneratorRunStep> steps) => steps.SelectMany(step => step.Outputs).Select(output => output.Reason);

        var run = project.Edit(1, "class Other { public int Added => 1; }").Run;
        Assert.Equal([IncrementalStepRunReason.Unchanged], Reasons(run.TrackedSteps["Parse"]));
        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(run.TrackedSteps["Record"]));
        Assert.Equal([IncrementalStepRunReason.Cached], Reasons(run.TrackedOutputSteps.Values.SelectMany(steps => steps)).Distinct());
        Assert.Equal([IncrementalStepRunReason.Modified], Reasons(project.Edit(0, record.Replace("F, M", "F, M, X", StringComparison.Ordinal)).Run.TrackedSteps["Record"]));
    }

    private static string[] Terms(string type, params string[] files) =>
        new Project([.. files, $"static class Probe {{ public static string[] Result => [.. global::{type}.DesignMatrix.Terms]; }}"]).Result<string[]>();
}
