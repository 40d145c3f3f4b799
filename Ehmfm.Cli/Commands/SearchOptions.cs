using System.CommandLine;
using static Ehmfm.Cli.OptionKinds;

namespace Ehmfm.Cli;

/// <summary>The options that say which models to fit and how to search, for <c>fit</c> and <c>study</c>.</summary>
internal sealed class SearchOptions
{
    private const string CheckpointFolder = ".checkpoint";
    private static readonly FitOptions Defaults = new();

    private readonly Option<(int, int)?> states = Range("--states", 1, "The number of hidden states, or a range to choose from.");
    private readonly Option<(int, int)?> factors = Range("--factors", 0, "The number of factors in each state, or a range to choose from.");
    private readonly Option<string[]> pattern = new("--pattern") { HelpName = "A,B,..", Description = "The features of one confirmatory factor. Give it once for each factor." };
    private readonly Option<TransitionKind?> transitions = Choice<TransitionKind>("--transitions", "Logits for each step, or rates over each gap.");
    private readonly Option<Criterion?> criterion = Choice<Criterion>("--criterion", "What chooses within ranges. [default: bic]");
    private readonly Option<int?> folds = Whole("--folds", 2, "Add the held-out log-likelihood, over this many folds of subjects.");
    private readonly Option<int?> starts = Whole("--starts", 1, "The number of starts. [default: as many as the data need; 4 for sema]");
    private readonly Option<int?> threads = Threads();
    private readonly Option<FitAlgorithm?> algorithm = Choice<FitAlgorithm>("--algorithm", "sema is the paper's. [default: accelerated]");
    private readonly Option<int?> maxIterations = Whole("--max-iterations", 1, $"The most iterations for one start. [default: {Defaults.MaxIterations}]");
    private readonly Option<double?> tolerance = Real(
        "--tolerance", $"Stop when the log-likelihood changes by less. 0 leaves only --max-iterations. [default: {Defaults.Tolerance:0e0}]");

    private readonly Option<double?> parameterTolerance = Real(
        "--parameter-tolerance", $"Stop when the standardised parameters change by less on average. [default: {Defaults.ParameterTolerance:0e0}]");

    private readonly Option<bool> resume = new("--resume") { Description = "Go on with a grid or study that was broken off in the same folder." };

    public SearchOptions(bool shapeRequired) => states.Required = factors.Required = shapeRequired;

    public Option[] All => [states, factors, pattern, transitions, criterion, folds, starts, threads, algorithm, maxIterations, tolerance, parameterTolerance, resume];

    /// <param name="parsed">The command line.</param>
    /// <param name="usual">The model whose shape stands in for options that are not given.</param>
    public ModelGrid Grid(ParseResult parsed, HiddenMarkovFactorModel? usual)
    {
        var given = parsed.GetValue(pattern) is { Length: > 0 } lists ? new LoadingPattern(lists.Select(Split)) : null;
        var count = given?.Factors.Length ?? usual?.Factors ?? 0;
        return new ModelGrid(parsed.GetValue(states) ?? (usual!.States, usual.States), parsed.GetValue(factors) ?? (count, count))
        {
            Pattern = given ?? (parsed.GetValue(factors) is null ? usual?.Pattern : null),
            Transitions = parsed.GetValue(transitions),
            Criterion = parsed.GetValue(criterion) ?? Criterion.Bic,
            Folds = parsed.GetValue(folds),
        };
    }

    /// <summary>Whether a range was written, even one as narrow as 3-3.</summary>
    public bool HasRange(ParseResult parsed) =>
        new[] { states, factors }.Any(option => parsed.GetResult(option)?.Tokens.Any(token => token.Value.Contains('-', StringComparison.Ordinal)) == true);

    public FitOptions Options(ParseResult parsed, int? seed, string? folder) => new()
    {
        Algorithm = parsed.GetValue(algorithm) ?? Defaults.Algorithm,
        Starts = parsed.GetValue(starts),
        Seed = seed ?? Defaults.Seed,
        Threads = parsed.GetValue(threads),
        MaxIterations = parsed.GetValue(maxIterations) ?? Defaults.MaxIterations,
        Tolerance = parsed.GetValue(tolerance) ?? Defaults.Tolerance,
        ParameterTolerance = parsed.GetValue(parameterTolerance) ?? Defaults.ParameterTolerance,
        Checkpoint = folder is not null ? new Checkpoint(Path.Combine(folder, CheckpointFolder), parsed.GetValue(resume))
            : parsed.GetValue(resume) ? throw new InputException("--resume needs the --out folder of the run that was broken off.")
            : null,
    };
}
