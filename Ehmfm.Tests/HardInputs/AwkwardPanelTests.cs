using System.Globalization;

namespace Ehmfm.Tests;

public class AwkwardPanelTests : Scratch
{
    private static readonly string Model = Repository.Sample("models/watch.json");

    private double Misclassified => Truth.Misclassified([.. Watch().Numbers("state").Select(state => (int)state)], [.. States.Numbers("state").Select(state => (int)state)]);

    [Fact]
    public void SubjectsWithOneRowBesideOneWithAHundredThousand()
    {
        var random = new Random(1);
        string Row(int id, int state) => FormattableString.Invariant($"{id},{(6 * state) + random.NextDouble()}\n");
        var table = "id,y\n" + string.Concat(Enumerable.Range(0, 100_000).Select(row => Row(0, row % 50 < 40 ? 0 : 1)).Concat(Enumerable.Range(1, 50).Select(id => Row(id, id % 2))));
        Fit(Write("table.csv", table), "--id id --features y --states 2 --factors 0 --starts 2 --no-report").Succeeded();
        Assert.Equal(1.0 / 40, HiddenMarkovFactorModel.Load(ModelPath).TransitionMatrix(new Dictionary<string, CovariateValue>())[1, 2], 1e-4);
        Assert.Equal((100_050, 51), ((int)Saved["fit"]!["rows"]!, (int)Saved["fit"]!["subjects"]!));
    }

    [Fact]
    public void EverySubjectHasOneRow()
    {
        FitWatch(Watch().Edit("person", (row, _) => $"{row}")).Warned("transitions cannot be estimated");
        Assert.InRange(Misclassified, 0, 0.1);
    }

    [Fact]
    public void TwoRowsAtOneTime()
    {
        // Rows 1 and 2 have the heart of two different states.
        var table = Watch().Edit("day", 1, "1").Edit("heartRate", 0, "55").Edit("heartRate", 1, "80");
        FitWatch(table, "--transitions continuous --no-report").Warned("Repeated times: 1 row", "share a state");
        Assert.Equal(States.Numbers("p1")[0], States.Numbers("p1")[1], 1e-12);

        FitWatch(table, "--transitions discrete --no-report").Warned("Repeated times: 1 row", "file order");
        Assert.Equal(LogLikelihood, (double)Outcome.Of("score", ModelPath, Write("apart.csv", table.Edit("day", 1, "1.5"))).Json["logLikelihood"]!, 1e-7);
    }

    [Fact]
    public void AGapAMillionTimesTheUsual()
    {
        FitWatch(Watch().Edit("day", 0, "-1000000")).Succeeded();
        var model = HiddenMarkovFactorModel.Load(ModelPath);
        var (far, near) = (model.TransitionMatrix(model.TypicalCovariates, 1e6), model.TransitionMatrix(model.TypicalCovariates));
        foreach (var to in Enumerable.Range(1, 3))
        {
            Assert.InRange(far[1, to], 0.05, 1);
            Assert.Equal(far[1, to], far[3, to], 1e-9);
            Assert.Equal(far[1, to], Enumerable.Range(1, 3).Sum(from => far[1, from] * near[from, to]), 1e-9);
        }
    }

    [Fact]
    public void ACellTenThousandDeviationsOut()
    {
        FitWatch(Watch().Edit("heartRate", 410, "60060")).Warned("line 412", "\"heartRate\"", "outlier");
        Assert.True(double.IsFinite(LogLikelihood));

        // Alone in a first row, the cell's density is a mixture of three normals, and the widest is all that counts.
        var row = Write("row.csv", $"{string.Join(',', Watch().Header)}\n1,1,40,male,60075,,,,,,1");
        const double Variance = (3.6 * 3.6) + 3.2;
        Assert.Equal(Math.Log(0.15) - (0.5 * (Math.Log(2 * Math.PI * Variance) + (3.6e9 / Variance))), (double)Outcome.Of("score", Model, row).Json["logLikelihood"]!, 1e-5);
    }

    [Fact]
    public void ASubjectWhoseRowsAreAllIdentical()
    {
        var table = Watch();
        table.Rows.Where(row => row[0] == "1").ToList().ForEach(row => Array.Copy(table.Rows[0], 4, row, 4, 6));
        FitWatch(table).Succeeded();
        Assert.True(double.IsFinite(LogLikelihood));
        Assert.InRange(Misclassified, 0, 0.06);
    }

    [Fact]
    public void WholeRowsMissingAndAFeatureThatASubjectNeverHas()
    {
        var table = Watch();
        table.Rows.Where((_, index) => index % 10 == 5).ToList().ForEach(row => Array.Fill(row, "", 4, 6));
        table.Rows.Where(row => row[0] == "2").ToList().ForEach(row => row[5] = "");
        FitWatch(table).Succeeded();
        Assert.Equal((3076, 3076 - 308), ((int)Saved["fit"]!["rows"]!, (int)Saved["fit"]!["observedRows"]!));

        // In continuous time, an empty row between two others is no different from no row.
        table.Rows.RemoveAll(row => row[4..10].All(cell => cell.Length == 0) && table.Rows.First(other => other[0] == row[0]) != row);
        Assert.Equal(LogLikelihood, (double)Outcome.Of("score", ModelPath, Write("fewer.csv", table)).Json["logLikelihood"]!, 1e-6);
    }

    [Fact]
    public void AFeatureThatIsAnotherTimesThree()
    {
        var pulse = Watch().Numbers("heartRate");
        FitWatch(Watch().Edit("breathing", (row, _) => (3 * pulse[row]).ToString(CultureInfo.InvariantCulture))).Warned("floor", "\"heartRate\", \"breathing\"");
        var observed = pulse.Where(double.IsFinite).ToList();
        var floor = 1e-4 * (observed.Average(value => value * value) - Math.Pow(observed.Average(), 2));
        Assert.Equal(floor, (double)Saved["uniqueVariances"]![0]!, 1e-9);
        Assert.Equal(9 * floor, (double)Saved["uniqueVariances"]![2]!, 1e-9);
    }

    [Fact]
    public void ACovariateThatIsACombinationOfOthers()
    {
        var (age, sex) = (Watch().Numbers("age"), Watch()["sex"]);
        FitWatch(Watch().Edit("state", (row, _) => $"{(2 * age[row]) + (sex[row] == "male" ? 5 : 1)}"), "--covariates age,sex,state").Refused("\"state\" is a combination", "\"age\"", "\"sex[male]\"");
    }

    [Fact]
    public void AHeaderThatRepeatsAName()
    {
        var repeated = Outcome.Of("score", Model, Write("table.csv", Watch().ToString().Replace(",state\n", ",steps\n", StringComparison.Ordinal)));
        repeated.Warned("more than one column named \"steps\"");
        Assert.Equal(Outcome.Of("score", Model, Repository.Sample("watch.csv")).Output, repeated.Output);
    }

    [Fact]
    public void ALevelForNearlyEverySubject()
    {
        var ids = Watch().Numbers("person");
        FitWatch(Watch().Edit("sex", (row, _) => $"town{Math.Min(ids[row], 55)}")).Refused("\"sex\" has 55 levels for 60 subjects");
    }

    [Fact]
    public void OneRowOfOnePersonCanBeScored() =>
        Assert.Equal(1, (int)Outcome.Of("score", Model, Write("row.csv", $"{string.Join(',', Watch().Header)}\n1,03/04/2024,40,male,60,50,14,9000,60,440,1")).Json["rows"]!);
}
