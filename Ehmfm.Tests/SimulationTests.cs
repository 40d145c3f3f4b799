using MathNet.Numerics.Statistics;

namespace Ehmfm.Tests;

public class SimulationTests : Scratch
{
    [Fact]
    public void RowsFollowTheirStatesMeansAndCovariance()
    {
        var table = Simulate("study-discrete", "--subjects 3000 --design paper").Table;
        table.Rows.RemoveAll(row => row[^1] != "1");

        // In state 1, y1 loads (1, 1, 1), y3 loads (0.7, 0, 0), y8 loads (0, 0.7, 0), and every unique variance is 1.
        var (y1, y3, y8) = (table.Numbers("y1"), table.Numbers("y3"), table.Numbers("y8"));
        Assert.Equal(15, y1.Mean(), 0.08);
        Assert.Equal(4, y1.Variance(), 0.2);
        Assert.Equal(0.7, y1.Covariance(y3), 0.1);
        Assert.Equal(0, y3.Covariance(y8), 0.06);
    }

    [Fact]
    public void MovesFollowTheCovariates()
    {
        var table = Simulate("study-discrete", "--subjects 10000 --rows 2 --covariate x1=one-of:1 --covariate x2=one-of:2").Table;
        var fromThree = table["state"].Chunk(2).Where(pair => pair[0] == "3").ToList();
        var (toOne, toTwo) = (Math.Exp(-2.95 - 0.5 + 1), Math.Exp(-2.95 + 1 + 1));
        Assert.Equal(1 / 3.0, fromThree.Count / 10_000.0, 0.02);
        Assert.Equal(toTwo / (1 + toOne + toTwo), fromThree.Average(pair => pair[1] == "2" ? 1 : 0), 0.03);
    }

    [Fact]
    public void ThePapersContinuousDesignHasFiftyToAHundredOfAHundredDays()
    {
        var table = Simulate("study-continuous", "--subjects 400 --design paper").Table;
        var subjects = table["id"].Zip(table.Numbers("day"), table.Numbers("x2")).GroupBy(row => row.First).ToList();
        Assert.Equal((400, 50, 100), (subjects.Count, subjects.Min(rows => rows.Count()), subjects.Max(rows => rows.Count())));
        Assert.Equal(Enumerable.Range(1, 100).Select(day => (double)day), table.Numbers("day").Distinct().Order());
        Assert.Equal(50.5, table.Numbers("day").Mean(), 0.5);
        Assert.All(subjects, rows => Assert.Equal(rows.Count(), rows.DistinctBy(row => row.Second).Count()));
        Assert.All(subjects, rows => Assert.InRange(Assert.Single(rows.Select(row => row.Third).Distinct()), 0, 1));
        Assert.Equal(["0", "1"], table["x1"].Distinct().Order());
    }

    [Fact]
    public void TheSeedDecidesTheTable()
    {
        string Table(int seed) => Simulate("study-discrete", $"--subjects 5 --design paper --seed {seed}").Succeeded().Output;
        Assert.Equal(Table(7), Table(7));
        Assert.NotEqual(Table(7), Table(8));
    }

    [Fact]
    public void LikeResamplesWholeSubjects()
    {
        static IEnumerable<string> Schedules(Csv table) =>
            table.Rows.GroupBy(row => row[0]).Select(rows => string.Join(' ', rows.Select(row => string.Join('/', row[1..4]))));

        var table = Outcome.Of("simulate", Repository.Sample("models/watch.json"), "--subjects", "100", "--like", Repository.Sample("watch.csv")).Table;
        Assert.Equal(100, Schedules(table).Count());
        Assert.Subset(Schedules(Watch()).ToHashSet(), Schedules(table).ToHashSet());
        Assert.InRange(Schedules(table).Distinct().Count(), 35, 60);
    }

    [Fact]
    public void OptionsSetGapsVaryingCovariatesAndMissingCells()
    {
        var table = Simulate("watch", "--subjects 1 --rows 4000 --gap 0.5 --varying age=normal:50:10 --covariate sex=one-of:male --missing-share 0.25").Table;
        Assert.Equal([0.5, 1, 1.5], table.Numbers("day")[..3]);
        Assert.Equal(10, table.Numbers("age").StandardDeviation(), 0.5);
        Assert.Equal(0.25, table["steps"].Average(cell => cell.Length == 0 ? 1 : 0), 0.03);
        Outcome.Of("score", Repository.Sample("models/watch.json"), Write("simulated.csv", table)).Succeeded();
    }

    [Theory]
    [InlineData("cohort", "--design paper", "\"female\", \"age\"", "--covariate", "--like")]
    [InlineData("cohort", "--rows 5 --covariate female=bernoulli:0.5", "\"age\"")]
    [InlineData("cohort", "--covariate female=bernoulli:0.5 --covariate age=uniform:18:74", "--rows")]
    [InlineData("study-discrete", "--design paper --covariate x3=uniform:0:1", "no covariate \"x3\"")]
    [InlineData("study-discrete", "--design paper --covariate x1=uniform:0", "--covariate", "uniform:LOW:HIGH")]
    [InlineData("study-discrete", "--design paper --covariate x1=bernoulli:2", "from 0 to 1")]
    [InlineData("study-discrete", "--design paper --occasions 20", "uneven")]
    [InlineData("study-continuous", "--design paper --rows 100-150", "150 rows", "100 occasions")]
    [InlineData("watch", "--rows 5 --covariate age=one-of:30 --covariate sex=one-of:other", "\"female\", \"male\"", "\"other\"")]
    public void NothingIsGuessed(string model, string options, params string[] words) => Simulate(model, "--subjects 5 " + options).Refused(words);

    private static Outcome Simulate(string model, string options) => Outcome.Of(["simulate", Repository.Sample($"models/{model}.json"), .. options.Split(' ')]);
}
