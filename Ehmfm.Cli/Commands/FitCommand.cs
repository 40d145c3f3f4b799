using System.Collections.Immutable;
using System.CommandLine;
using Ehmfm.Data;
using static Ehmfm.Cli.OptionKinds;

namespace Ehmfm.Cli;

internal sealed class FitCommand : Command
{
    private static readonly FitOptions Defaults = new();

    private readonly Argument<string> data = OptionKinds.Data();
    private readonly Option<string> id = Text("--id", "COLUMN", "The column that tells subjects apart.").Required();
    private readonly Option<string> time = Text("--time", "COLUMN", "Numbers, or ISO dates or timestamps. Without it, a subject's rows are evenly spaced in file order.");
    private readonly Option<string[]> features = List("--features", "A,B,..", "The measures that the states explain.").Required();
    private readonly Option<string[]> covariates = List("--covariates", "A,B,..", "Numeric or text columns that the moves between states depend on.");
    private readonly Option<string[]> categorical = List("--categorical", "A,B,..", "Covariates to read as levels although they hold numbers.");
    private readonly Option<int?> states = Whole("--states", 1, "The number of hidden states.").Required();
    private readonly Option<int?> factors = Whole("--factors", 0, "The number of factors in each state.").Required();
    private readonly Option<string> folder = Text("--out", "FOLDER", "Where model.json and states.csv go.").Required();
    private readonly Option<TransitionKind?> transitions = Choice<TransitionKind>("--transitions", "[default: discrete if all gaps are equal, else continuous]");
    private readonly Option<string[]> missing = Missing();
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

    public FitCommand(Streams streams, CancellationToken cancellation)
        : base("fit", "Fit a model to a table, and write the model and each row's state.")
    {
        Add(data);
        Option[] options =
        [
            id, time, features, covariates, categorical, states, factors, folder, transitions, missing,
            starts, seed, threads, algorithm, init, maxIterations, tolerance, parameterTolerance, noReport,
        ];
        Array.ForEach(options, Add);
        SetAction(parsed => Run(parsed, streams, cancellation));
    }

    private void Run(ParseResult parsed, Streams streams, CancellationToken cancellation)
    {
        var (path, destination) = (parsed.GetRequiredValue(data), parsed.GetRequiredValue(folder));
        var specification = new ModelSpecification(parsed.GetValue(states)!.Value, parsed.GetValue(factors)!.Value) { Transitions = parsed.GetValue(transitions) };
        var options = ReadOptions(parsed);
        ResultFolder.Check(destination, path);
        var panel = PanelReader.Read(path, ReadColumns(parsed, options.Init), cancellation);
        var fit = ProgressDisplay.Show(streams, progress => specification.Fit(panel, options, progress, cancellation));
        ResultFolder.Write(destination, fit, cancellation);
        foreach (var line in FitSummaryText.Lines(path, panel, fit, destination))
        {
            streams.Output.WriteLine(Streams.Printable(line));
        }

        streams.Warn(fit.Summary.Warnings);
    }

    private FitOptions ReadOptions(ParseResult parsed) => new()
    {
        Algorithm = parsed.GetValue(algorithm) ?? Defaults.Algorithm,
        Starts = parsed.GetValue(starts),
        Seed = parsed.GetValue(seed) ?? Defaults.Seed,
        Threads = parsed.GetValue(threads),
        MaxIterations = parsed.GetValue(maxIterations) ?? Defaults.MaxIterations,
        Tolerance = parsed.GetValue(tolerance) ?? Defaults.Tolerance,
        ParameterTolerance = parsed.GetValue(parameterTolerance) ?? Defaults.ParameterTolerance,
        Init = parsed.GetValue(init) is { } model ? HiddenMarkovFactorModel.Load(model) : null,
    };

    private PanelColumns ReadColumns(ParseResult parsed, HiddenMarkovFactorModel? initial)
    {
        var names = parsed.Names(covariates);
        var kinds = (initial?.Columns.CovariateKinds ?? []).Where(kind => names.Contains(kind.Key)).ToImmutableDictionary();
        return new PanelColumns
        {
            Id = parsed.GetRequiredValue(id),
            Time = parsed.GetValue(time),
            Features = parsed.Names(features),
            Covariates = names,
            CovariateKinds = kinds.SetItems(parsed.Names(categorical).Select(name => KeyValuePair.Create(name, ColumnKind.Text))),
            MissingCodes = parsed.Names(missing),
        };
    }
}
