using System.CommandLine;
using Ehmfm.Data;
using static Ehmfm.Cli.OptionKinds;

namespace Ehmfm.Cli;

internal sealed class FitCommand : Command
{
    private readonly Argument<string[]> data = ReadingOptions.Data();
    private readonly ColumnOptions columns = new();
    private readonly ReadingOptions reading = new();
    private readonly PreprocessingOptions preprocessing = new();
    private readonly Option<string> folder = Text("--out", "FOLDER", "Where the results go.").Required();
    private readonly Option<int?> seed = Whole("--seed", int.MinValue, "Decides the starts. [default: 1]");
    private readonly Option<string> init = Text("--init", "MODEL", "Start from this model alone.");
    private readonly Option<bool> keepModels = new("--keep-models") { Description = "Write every model of a grid, not only the best." };
    private readonly Option<bool> noReport = new("--no-report") { Description = "Write only the model, the states and a grid's table." };
    private readonly Option<bool> noEscape = ReadingOptions.NoEscape();
    private readonly SearchOptions search = new(shapeRequired: true);

    public FitCommand(Streams streams, CancellationToken cancellation)
        : base("fit", "Fit a model to a table, and write the model and each row's state.")
    {
        Add(data);
        columns.AddTo(this, required: true);
        Array.ForEach<Option>([folder, .. search.All, seed, init, keepModels, noReport, noEscape], Add);
        reading.AddTo(this);
        preprocessing.AddTo(this);
        SetAction(parsed => Run(parsed, streams, cancellation));
    }

    private void Run(ParseResult parsed, Streams streams, CancellationToken cancellation)
    {
        var (paths, destination) = (parsed.GetRequiredValue(data), parsed.GetRequiredValue(folder));
        var grid = search.Grid(parsed, null);
        var options = search.Options(parsed, parsed.GetValue(seed), destination) with
        {
            Init = parsed.GetValue(init) is { } model ? HiddenMarkovFactorModel.Load(model) : null,
            Preprocessing = preprocessing.Values(parsed),
        };
        ResultFolder.Check(destination, paths);
        var panel = reading.Read(parsed, paths, columns.Read(parsed, options.Init), cancellation).Subset(preprocessing.Rows(parsed));
        var isGrid = search.HasRange(parsed) || grid.Folds is not null;
        var single = new ModelSpecification(grid.States.Fewest, grid.Factors.Fewest) { Transitions = grid.Transitions, Pattern = grid.Pattern };
        var fit = ProgressDisplay.Show(
            streams, isGrid ? "Visits to models" : "Starts", progress => isGrid ? grid.Fit(panel, options, progress, cancellation) : single.Fit(panel, options, progress, cancellation));
        var kept = ResultFolder.Write(destination, ResultFolder.FilesOf(fit, parsed.GetValue(keepModels)), !parsed.GetValue(noEscape), cancellation);
        if (isGrid)
        {
            options.Checkpoint?.Discard();
        }

        streams.Print(FitSummaryText.Lines(panel, fit, destination));
        streams.Warn([.. fit.Summary.Warnings, .. kept]);
    }
}
