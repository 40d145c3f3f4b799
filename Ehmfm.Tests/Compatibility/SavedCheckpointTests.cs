using Ehmfm.Data;

namespace Ehmfm.Tests;

/// <summary>Every later version must go on from the checkpoints of earlier ones. Each fixture lacks the last tasks of its run.</summary>
public class SavedCheckpointTests : Scratch
{
    private static readonly Panel Panel = PanelReader.Read(
        Fixture.Fitted, new PanelColumns { Id = "person", Time = "day", Features = ["heartRate..activeMinutes"], Covariates = ["sex"] });

    private static readonly Study Planned = new()
    {
        Truth = HiddenMarkovFactorModel.Load(Fixture.PathOf("models", "first-state.json")),
        Design = new SimulationDesign { Subjects = 60, Like = Panel, Covariates = [new("age", CovariateDistribution.Normal(45, 12))] },
        Replicates = 3,
    };

    private string Folder => PathOf("checkpoint");

    [Theory]
    [InlineData("grid", "*-2-1.ehmfm-task")]
    [InlineData("study", "replicate-3.ehmfm-task")]
    public void ItResumesWithoutRedoingATask(string run, string unfinished)
    {
        var (saved, results) = (Fixture.PathOf("checkpoints", run), Fixture.PathOf("checkpoints", run + ".csv"));
        Fixture.RecordIfAbsent(saved, () =>
        {
            File.WriteAllText(results, Run(run, new Checkpoint(saved)));
            Array.ForEach(Directory.GetFiles(saved, unfinished), File.Delete);
        });

        var kept = Restore(run);
        Fixture.AssertAgrees(File.ReadAllText(results), Run(run, new Checkpoint(Folder, Resume: true)), 1e-3);
        Fixture.AssertUntouched(kept);
        Assert.NotEmpty(Directory.GetFiles(Folder, unfinished).Except(kept));
    }

    [Theory]
    [InlineData("\"version\":1", "\"version\":2", "a newer Ehmfm wrote it")]
    [InlineData("\"options\":{", "\"options\":{\"later\":true,", "later was true, and is now not set")]
    public void OneOfALaterVersionIsRefused(string text, string replacement, string words)
    {
        Restore("grid");
        var manifest = Path.Combine(Folder, "checkpoint.json");
        File.WriteAllText(manifest, File.ReadAllText(manifest).Replace(text, replacement, StringComparison.Ordinal));
        Records.Wearers.Refused(() => Run("grid", new Checkpoint(Folder, Resume: true)), words);
    }

    [Fact]
    public void AnyOtherDesignIsRefused()
    {
        Restore("study");
        var (design, options) = (Planned.Design, new FitOptions { Starts = 2, Checkpoint = new Checkpoint(Folder, Resume: true) });
        Records.Wearers.Refused(() => (Planned with { Design = design with { Seed = 2 } }).Run(options), "design-seed was 1");
        Records.Wearers.Refused(() => (Planned with { Design = design with { MissingShare = 0.1 } }).Run(options), "missing-share was 0");
        Records.Wearers.Refused(() => (Planned with { Design = design with { Covariates = [new("age", CovariateDistribution.Normal(45, 13))] } }).Run(options), "covariate was");
        Records.Wearers.Refused(() => (Planned with { Design = design with { Like = Panel.Subset(new RowSelection { First = 15 }) } }).Run(options), "other data");
        var json = System.Text.Json.Nodes.JsonNode.Parse(Planned.Truth.ToJson())!;
        json["means"]![0]![0] = 61;
        Records.Wearers.Refused(() => (Planned with { Truth = HiddenMarkovFactorModel.FromJson(json.ToJsonString()) }).Run(options), "model was");
    }

    [Fact]
    public void OtherPreprocessingOrAnotherReferenceIsRefused()
    {
        Restore("grid");
        var options = GridOptions(new Checkpoint(Folder, Resume: true));
        Records.Wearers.Refused(() => Grid.Fit(Panel, options with { Preprocessing = new() }), "transform was");
        Records.Wearers.Refused(() => Grid.Fit(PanelReader.Read(Fixture.Fitted, Panel.Columns with { ReferenceLevels = [new("sex", "male")] }), options), "other data");
    }

    private static ModelGrid Grid => new((1, 2), (0, 1)) { Folds = 2 };

    /// <summary>Box-Cox makes features that differ between systems in their last bits.</summary>
    private static FitOptions GridOptions(Checkpoint checkpoint) => new() { Starts = 2, Checkpoint = checkpoint, Preprocessing = new() { Transform = Transform.BoxCox } };

    private static string Run(string run, Checkpoint checkpoint) => run == "grid"
        ? Csv.Of(Grid.Fit(Panel, GridOptions(checkpoint)).Selection!.ToTable()).Only("states", "factors", "logLikelihood", "bic", "heldOutLogLikelihood", "selected")
        : Csv.Of(Planned.Run(new FitOptions { Starts = 2, Checkpoint = checkpoint }).ToTables().Single(table => table.Name == "replicates"))
            .Only("replicate", "converged", "initial", "coefficients", "misclassified", "initialCoefficients");

    private string[] Restore(string run) => Fixture.Restore(Fixture.PathOf("checkpoints", run), Folder);
}
