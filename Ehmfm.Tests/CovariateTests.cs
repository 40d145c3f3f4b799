namespace Ehmfm.Tests;

public class CovariateTests : Scratch
{
    /// <summary>A subject leaves state 1 when x is 1, and not when it is 0.</summary>
    private const string Switch = """
        {"format": "ehmfm-model", "version": 1, "transitions": "discrete", "id": "id", "time": "t", "features": ["y"], "terms": ["(intercept)", "x"],
         "initial": [1, 0], "means": [[0], [0]], "loadings": [[[]], [[]]], "uniqueVariances": [1],
         "coefficients": [[[0, 0], [-30, 60]], [[-30, 0], [0, 0]]], "typicalCovariates": {"x": 0.5}}
        """;

    [Fact]
    public void ARowsCovariatesGovernTheMoveIntoIt() => Assert.Equal(["1", "1", "2", "2"], Decode("smooth", "0", "0", "1", "0").Table["state"]);

    [Fact]
    public void AMissingValueIsCarriedForwardOrElseBackward()
    {
        Assert.Equal(["1", "1", "1", "2"], Decode("smooth", "0", "", "", "1").Table["state"]);
        var backward = Decode("smooth", "", "", "1", "0");
        Assert.Equal(["1", "2", "2", "2"], backward.Table["state"]);
        backward.Warned("2 rows of 1 subject");
    }

    [Fact]
    public void FilteringUsesTheTypicalValueUntilOneIsKnown()
    {
        var filtered = Decode("filter", "", "", "1", "");
        Assert.Equal([0, 0.5, 1, 1], filtered.Table.Numbers("p2").Select(probability => Math.Round(probability, 9)));
        filtered.Warned("not yet known in 2 rows", "typical value, 0.5");
        Assert.Equal(0.75, Decode("filter", "", "", "").Table.Numbers("p2")[2], 1e-9);
    }

    [Fact]
    public void ASubjectWithoutAValueIsLeftOut()
    {
        var table = Watch();
        var rows = table["person"].Count(id => id == "1");
        FitWatch(table.Edit("sex", (row, sex) => row < rows ? "NA" : sex)).Warned($"Left out 1 subject ({rows} rows)", "\"sex\"", "\"1\"");
        Assert.Equal(table["person"].Skip(rows), States["person"]);
    }

    [Fact]
    public void ATextCovariateIsItsIndicator()
    {
        FitWatch(Watch().Edit("sex", (_, sex) => sex == "male" ? "1" : "0")).Succeeded();
        var numeric = Saved["coefficients"]!.ToJsonString();
        FitWatch(Watch()).Succeeded();
        Assert.Equal(numeric, Saved["coefficients"]!.ToJsonString());
        Assert.Equal("""["(intercept)","age","sex[male]"] ["female","male"]""", $"{Saved["terms"]!.ToJsonString()} {Saved["levels"]!["sex"]!.ToJsonString()}");
    }

    [Fact]
    public void LevelsThatLookLikeNumbersStayLevelsInNewData()
    {
        var table = Watch().Edit("sex", (_, sex) => sex == "male" ? "1" : "01");
        FitWatch(table, "--categorical sex").Succeeded();
        Assert.Equal(LogLikelihood, (double)Outcome.Of("score", ModelPath, PathOf("table.csv")).Json["logLikelihood"]!, 1e-7);
        Outcome.Of("score", ModelPath, Write("new.csv", table.Edit("sex", 3, "2"))).Refused("line 5", "\"sex\"", "never saw the level \"2\"", "\"01\", \"1\"");
    }

    [Fact]
    public void AModelFileWithoutLevelsTakesTheOtherLevelAsReference()
    {
        var model = Write("model.json", Switch.Replace("\"x\"]", "\"x[on]\"]", StringComparison.Ordinal).Replace("0.5", "\"on\"", StringComparison.Ordinal));
        Assert.Equal(["1", "1", "2"], Outcome.Of("decode", model, Write("a.csv", "id,t,x,y\na,1,zero,0\na,2,zero,0\na,3,on,0\n")).Table["state"]);
        Outcome.Of("decode", model, Write("b.csv", "id,t,x,y\na,1,zero,0\na,2,off,0\n")).Refused("never saw");
    }

    private Outcome Decode(string method, params string[] values) => Outcome.Of(
        "decode", Write("model.json", Switch), Write("table.csv", "id,t,x,y\n" + string.Concat(values.Select((x, t) => $"a,{t},{x},0\n"))), "--method", method);
}
