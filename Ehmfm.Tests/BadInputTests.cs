namespace Ehmfm.Tests;

public class BadInputTests : Scratch
{
    [Theory]
    [InlineData("--id persn", "no column \"persn\"", "Did you mean \"person\"")]
    [InlineData("--features steps,pulse,rmssd --factors 1", "no column \"pulse\"", "\"heartRate\"")]
    [InlineData("--features steps,steps", "\"steps\" is named twice")]
    [InlineData("--features ,", "no features")]
    [InlineData("--features sex --covariates age", "line 2, column \"sex\"", "expected a number")]
    [InlineData("--categorical steps", "\"steps\"", "not among the covariates")]
    [InlineData("--states 0", "--states", "1 or more")]
    [InlineData("--states three", "--states", "\"three\"")]
    [InlineData("--states 1000", "number of states", "1000")]
    [InlineData("--factors -1", "--factors", "0 or more")]
    [InlineData("--factors 4", "6 features cannot identify 4 factors", "is 3")]
    [InlineData("--starts 0", "--starts")]
    [InlineData("--threads 0", "--threads")]
    [InlineData("--tolerance -1", "--tolerance")]
    [InlineData("--tolerance NaN", "--tolerance")]
    [InlineData("--algorithm em", "--algorithm", "accelerated or sema")]
    [InlineData("--colour red", "--colour")]
    [InlineData("--init nowhere.json", "nowhere.json: no such file")]
    public void ImpossibleOptions(string options, params string[] words) => FitWatch(Watch(), options).Refused(words);

    [Theory]
    [InlineData("rmssd", "n/a?", "expected a number, found \"n/a?\"", "--missing \"n/a?\"")]
    [InlineData("rmssd", "Inf", "expected a number, found \"Inf\"")]
    [InlineData("rmssd", "1e999", "expected a number")]
    [InlineData("rmssd", "1e200", "too large")]
    [InlineData("rmssd", "\"1,5\"", "expected a number, found \"1,5\"")]
    [InlineData("rmssd", "\u001b[2J", "found \"?[2J\"")]
    [InlineData("age", "unknown", "expected a number", "--categorical")]
    [InlineData("day", "", "time is missing")]
    [InlineData("day", "2024-01-05", "expected a time like the first")]
    [InlineData("person", "", "id is missing")]
    public void ABadCell(string column, string cell, params string[] words) =>
        FitWatch(Watch().Edit(column, 410, cell)).Refused([$"table.csv, line 412, column \"{column}\": ", .. words]);

    [Theory]
    [InlineData("steps", "1,2", "expected 11 cells", "found 12")]
    [InlineData("steps", "\"1", "quotation mark")]
    public void ABrokenRow(string column, string cell, params string[] words) => FitWatch(Watch().Edit(column, 410, cell)).Refused(["table.csv, line 412: ", .. words]);

    [Theory]
    [InlineData("", "table.csv is empty")]
    [InlineData("\n\n", "table.csv is empty")]
    [InlineData("person,day,age,sex,steps\n", "table.csv has no rows")]
    [InlineData("person,day,age,sex,steps\n1,1,20,a,5\n1,2,21,b,6\n", "2 rows with data, fewer than the model's 24 parameters")]
    public void TooLittleData(string table, string message) => FitWatch(table, "--features steps --factors 0").Refused(message);

    [Theory]
    [InlineData("steps", "7", "feature \"steps\" is constant")]
    [InlineData("steps", "", "feature \"steps\" has no values")]
    [InlineData("age", "0.1", "covariate \"age\" is constant")]
    [InlineData("sex", "male", "covariate \"sex\" is constant")]
    [InlineData("sex", "", "no subject has a value")]
    public void AColumnThatSaysNothing(string column, string cell, string message) => FitWatch(Watch().Edit(column, (_, _) => cell)).Refused(message);

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 2", "version 2", "Upgrade")]
    [InlineData("\"version\": 1", "\"version\": 1, \"centre\": 40", "key \"centre\"", "not known")]
    [InlineData("\"version\": 1", "\"version\": 1, \"version\": 1", "not valid JSON")]
    [InlineData("\"version\": 1,", "\"version\": 1", "line 4", "not valid JSON")]
    [InlineData("ehmfm-model", "other", "not a model file")]
    [InlineData("\"id\": \"person\",", "", "\"id\" is missing")]
    [InlineData("\"continuous\"", "\"smooth\"", "key \"transitions\"", "\"smooth\"")]
    [InlineData("0.55, 0.3", "0.55, 0.4", "key \"initial\"", "sum to 1")]
    [InlineData("[67, 41,", "[67,", "key \"means[1]\"", "expected 6 entries", "found 5")]
    [InlineData("[67, 41,", "[67, null,", "key \"means[1][1]\"", "expected a number")]
    [InlineData("[3.0, 0]", "[3.0]", "key \"loadings[1][0]\"", "each factor")]
    [InlineData("[3.2, 20", "[3.2, -20", "key \"uniqueVariances[1]\"", "above 0")]
    [InlineData("[[0, 0, 0], [-3.7", "[[1, 0, 0], [-3.7", "key \"coefficients[0][0]\"", "zeros")]
    [InlineData("\"(intercept)\", ", "", "key \"terms\"", "(intercept)")]
    [InlineData("\"female\", \"male\"", "\"male\", \"female\"", "key \"levels.sex\"", "reference")]
    [InlineData("\"rmssd\"", "\"steps\"", "key \"features\"", "twice")]
    public void ABrokenModelFile(string good, string bad, params string[] words)
    {
        var text = File.ReadAllText(Repository.Sample("models/watch.json")).Replace(good, bad, StringComparison.Ordinal);
        Outcome.Of("score", Write("model.json", text), Repository.Sample("watch.csv")).Refused(["model.json", .. words]);
    }

    [Fact]
    public void UnknownKeysInsideFitAreKept()
    {
        var text = File.ReadAllText(Repository.Sample("models/watch.json")).Replace("\"version\": 1", "\"version\": 1, \"fit\": {\"later\": 7}", StringComparison.Ordinal);
        Assert.Contains("\"later\": 7", HiddenMarkovFactorModel.FromJson(text).ToJson(), StringComparison.Ordinal);
    }

    [Fact]
    public void WrongPaths()
    {
        const string Options = "--id person --features steps --states 2 --factors 0";
        Fit(PathOf("absent.csv"), Options).Refused("absent.csv: no such file");
        Fit(Repository.Sample("models"), Options).Refused("a folder without tables");
        Assert.False(Directory.Exists(Results));
        Write("results", "a file");
        Fit(Repository.Sample("watch.csv"), Options).Refused("results is a file");
    }

    [Fact]
    public void MissingArguments()
    {
        Outcome.Of("fit", "table.csv").Refused("--id", "--out", "ehmfm fit --help");
        Outcome.Of("fit", "table.csv", "--states").Refused("--states");
        Outcome.Of("train").Refused("train");
    }

    [Fact]
    public void ARefusalLeavesEarlierResults()
    {
        FitWatch(Watch()).Succeeded();
        var before = Directory.GetFiles(Results).Order().Select(File.ReadAllText).ToList();
        FitWatch(Watch().Edit("steps", 9, "many")).Refused("many");
        Fit(Path.Combine(Results, "states.csv"), "--id person --features p1 --states 2 --factors 0").Refused("the table being fitted");
        Assert.Equal(before, Directory.GetFiles(Results).Order().Select(File.ReadAllText));
    }
}
