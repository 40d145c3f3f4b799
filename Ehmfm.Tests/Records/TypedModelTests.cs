using System.Text.Json.Nodes;
using Ehmfm.Data;
using static Ehmfm.Tests.Records.Wearers;

namespace Ehmfm.Tests.Records;

/// <summary>Saved models as typed ones.</summary>
public partial class TypedModelTests : Scratch
{
    private static readonly HiddenMarkovFactorModel Untyped = Repository.Model("watch");

    [Fact]
    public void TermsMatchInAnyOrderAndCase()
    {
        var model = Turned.BindModel(Untyped);
        Assert.Equal(new Turned.Coefficients(Intercept: -3.7, SexMale: -0.3, Years: 0.025), model.Coefficients(1, 2));
        Assert.Equal(default, model.Coefficients(2, 2));
        Assert.Equal(Untyped.Score(PanelReader.Read(Repository.Sample("watch.csv"), Untyped.Columns)).LogLikelihood, model.Score(Read<Turned>(Watch())).LogLikelihood, 1e-8);
    }

    [Fact]
    public void ADiscreteMatrixFollowsItsFormula()
    {
        var model = Plain.BindModel(Edited(json => json["transitions"] = "discrete"));
        var (second, third) = (Math.Exp(-3.7 + (0.025 * 50) - 0.3), Math.Exp(-4.2 + (0.01 * 50)));
        Assert.Equal(second / (1 + second + third), model.TransitionMatrix(new Plain(50, Sex.Male))[1, 2], 1e-15);
    }

    [Fact]
    public void AColumnOfZerosAndOnesMatchesABool()
    {
        var model = Edited(json => (json["terms"], json["levels"], json["typicalCovariates"]) = (new JsonArray("(intercept)", "age", "male"), new JsonObject(), new JsonObject { ["male"] = 1 }));
        var typed = Flagged.BindModel(model);
        Assert.Equal((-0.3, "true"), (typed.Coefficients(1, 2).Male, typed.Untyped.TypicalCovariates["Male"].Level));
    }

    [Fact]
    public void OtherTermsAreRefusedWithTheDifference()
    {
        Refused(() => Docs.Patient.BindModel(Untyped), "Only the model has \"age\", \"sex[male]\".", "Only the record has \"(Age-40)/10\", \"Sex[Female]\".");
        Refused(() => Plain.BindModel(Edited(json => json["levels"]!["sex"]![0] = "other")), "\"other\" in the model and \"Female\" in the record");
        Refused(() => Plain.BindModel(Derived("""[{"column": "age", "center": 40}]""")), "Only the model has \"x\"");
        Refused(
            () => Doubled.BindModel(Edited(json => json["record"] = JsonNode.Parse("""{"name": "Doubled", "computed": {"age": "3 * Half"}}"""))),
            "as 3 * Half in the model and as 2 * Half in the record");
    }

    [Theory]
    [InlineData("[]", "at least one part")]
    [InlineData("""[{"column": "age", "centre": 40}]""", "derivedTerms.x[0].centre")]
    [InlineData("""[{"column": "age", "scale": 0}]""", "above 0")]
    [InlineData("""[{"column": "age", "power": 2.5}]""", "whole number")]
    [InlineData("""[{"column": "age", "log": 1}]""", "true or false")]
    [InlineData("""[{"column": "sex", "level": "other"}]""", "does not list")]
    [InlineData("""[{"column": "sex", "level": "male", "log": true}]""", "not known here")]
    [InlineData("""[{"column": "sex", "power": 2}]""", "both as a number and as text")]
    public void ABrokenDerivedTermIsRefused(string parts, string words) => Refused(() => Derived(parts), words);

    [Theory]
    [InlineData("""{"name": "P", "booleans": ["sex"]}""", "needs the levels")]
    [InlineData("""{"name": "P", "computed": {"bmi": "1"}}""", "not one of the model's covariates")]
    [InlineData("""{"name": "P", "inputs": []}""", "record.inputs")]
    public void ABrokenRecordKeyIsRefused(string record, string words) => Refused(() => Edited(json => json["record"] = JsonNode.Parse(record)), words);

    [Fact]
    public void ATermThatOverflowsIsRefused()
    {
        var model = Derived("""[{"column": "age", "power": 6}]""");
        Outcome.Of("score", Write("model.json", model.ToJson()), Write("table.csv", Watch().Edit("age", 3, "1e30"))).Refused("line 5", "\"x\"", "too large");
    }

    [Fact]
    public void ARecordWithoutTermsIsRefused()
    {
        static double[] Row(Curved covariates)
        {
            var row = new double[Curved.DesignMatrix.TermCount];
            Curved.DesignMatrix.WriteRow(covariates, row);
            return row;
        }

        Refused(() => Row(new(50, null)), "Curved.Sex needs a value");
        Refused(() => Row(new(0, Sex.Male)), "Curved.Age", "logarithm");
        Refused(() => Row(new(50, (Sex)7)), "Curved.Sex", "\"Male\", \"Female\"", "\"7\"");
        Refused(() => Turned.BindModel(Untyped).TransitionMatrix(new Turned("other", 50)), "Turned.Sex", "\"other\"");
        Refused(() => Plain.BindModel(Untyped).TransitionMatrix(new Plain(50, Sex.Male), gap: -1), "gap");
    }

    [Fact]
    public void ThreadsShareAModel()
    {
        var model = Plain.BindModel(Untyped);
        double Stay(int age) => model.TransitionMatrix(new Plain(age % 97, Sex.Male), gap: 1 + (age % 13))[1, 1];
        Assert.Equal(Enumerable.Range(0, 2000).Select(Stay), ParallelEnumerable.Range(0, 2000).AsOrdered().WithDegreeOfParallelism(4).Select(Stay));
    }

    [Fact]
    public void TheLawsCatchAPropertyThatChanges() => Assert.Contains(
        "same terms each time", Assert.Throws<InvalidOperationException>(() => RecordLaws.Check([new Fickle(50)], seed: 1)).Message, StringComparison.Ordinal);

    private static HiddenMarkovFactorModel Edited(Action<JsonNode> change)
    {
        var json = JsonNode.Parse(Untyped.ToJson())!;
        change(json);
        return HiddenMarkovFactorModel.FromJson(json.ToJsonString());
    }

    private static HiddenMarkovFactorModel Derived(string parts) =>
        Edited(json => (json["terms"]![1], json["derivedTerms"]) = ("x", new JsonObject { ["x"] = JsonNode.Parse(parts) }));

    [Covariates]
    private sealed partial record Flagged(double Age, bool Male);

    [Covariates]
    private sealed partial record Doubled([Input] double Half, Sex Sex)
    {
        public double Age => 2 * Half;
    }

    [Covariates]
    private sealed partial record Fickle(double Age)
    {
        private int reads;

        public int Reads => ++reads;
    }
}
