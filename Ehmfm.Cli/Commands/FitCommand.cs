using System.CommandLine;
using Ehmfm.Data;
using static Ehmfm.Cli.OptionKinds;

namespace Ehmfm.Cli;

internal sealed class FitCommand : Command
{
    private static readonly FitOptions Defaults = new();

    private readonly Argument<string[]> data = ReadingOptions.Data();
    private readonly ColumnOptions columns = new();
    private readonly ReadingOptions reading = new();
    private readonly PreprocessingOptions preprocessing = new();
    private readonly Option<int?> states = Whole("--states", 1, "The number of hidden states.").Required();
    private readonly Option<int?> factors = Whole("--factors", 0, "The number of factors in each state.").Required();
    private readonly Option<string> folder = Text("--out", "FOLDER", "Where model.json and states.csv go.").Required();
    private readonly Option<TransitionKind?> transitions = Choice<TransitionKind>("--transitions", "[default: discrete if all gaps are equal, else continuous]");
    private readonly Option<int?> starts = Whole("--starts", 1, "The number of starts. [default: 32, or 4 for sema or one state]");
    private readonly Option<int?> seed = Whole("--seed", int.MinValue, $"Decides the starts. [default: {Defaults.Seed}]");
    private readonly Option<int?> threads = Threads();
    private readonly Option<FitAlgorithm?> algorithm = Choice<FitAlgorithm>("--algorithm", "sema is the paper's. [default: accelerated]");
    private readonly Option<string> init = Text("--init", "MODEL", "Start from this model alone.");
    private readonly Option<int?> maxIterations = Whole("--max-iterations", 1, $"The most iterations for one start. [default: {Defaults.MaxIterations}]");
    private readonly Option<double?> tolerance = Real(
        "--tolerance", $"Stop when the log-likelihood changes by less. 0 leaves only --max-iterations. [default: {Defaults.Tolerance:0e0}]");

    private readonly Option<double?> parameterTolerance = Real(
        "--parameter-tolerance", $"Stop when the standardised parameters change by less on average. [default: {Defaults.ParameterTolerance:0e0}]");

    private readonly Option<bool> noReport = new("--no-report") { Description = "Write only the model and the states." };
    private readonly Option<bool> noEscape = ReadingOptions.NoEscape();

    public FitCommand(Streams streams, CancellationToken cancellation)
        : base("fit", "Fit a model to a table, and write the model and each row's state.")
    {
        Add(data);
        columns.AddTo(this, required: true);
        Option[] options =
        [
            states, factors, folder, transitions,
            starts, seed, threads, algorithm, init, maxIterations, tolerance, parameterTolerance, noReport, noEscape,
        ];
        Array.ForEach(options, Add);
        reading.AddTo(this);
        preprocessing.AddTo(this);
        SetAction(parsed => Run(parsed, streams, cancellation));
    }

    private void Run(ParseResult parsed, Streams streams, CancellationToken cancellation)
    {
        var (paths, destination) = (parsed.GetRequiredValue(data), parsed.GetRequiredValue(folder));
        var specification = new ModelSpecification(parsed.GetValue(states)!.Value, parsed.GetValue(factors)!.Value) { Transitions = parsed.GetValue(transitions) };
        var options = ReadOptions(parsed);
        ResultFolder.Check(destination, paths);
        var panel = reading.Read(parsed, paths, columns.Read(parsed, options.Init), cancellation).Subset(preprocessing.Rows(parsed));
        var fit = ProgressDisplay.Show(streams, progress => specification.Fit(panel, options, progress, cancellation));
        var kept = ResultFolder.Write(destination, ResultFolder.FilesOf(fit), !parsed.GetValue(noEscape), cancellation);
        foreach (var line in FitSummaryText.Lines(panel, fit, destination))
        {
            streams.Output.WriteLine(Streams.Printable(line));
        }

        streams.Warn([.. fit.Summary.Warnings, .. kept]);
    }

    private FitOptions ReadOptions(ParseResult parsed) => new()
    {
        Preprocessing = preprocessing.Values(parsed),
        Algorithm = parsed.GetValue(algorithm) ?? Defaults.Algorithm,
        Starts = parsed.GetValue(starts),
        Seed = parsed.GetValue(seed) ?? Defaults.Seed,
        Threads = parsed.GetValue(threads),
        MaxIterations = parsed.GetValue(maxIterations) ?? Defaults.MaxIterations,
        Tolerance = parsed.GetValue(tolerance) ?? Defaults.Tolerance,
        ParameterTolerance = parsed.GetValue(parameterTolerance) ?? Defaults.ParameterTolerance,
        Init = parsed.GetValue(init) is { } model ? HiddenMarkovFactorModel.Load(model) : null,
    };
}
