using System.CommandLine;
using System.Globalization;
using Ehmfm.Data;
using static Ehmfm.Cli.OptionKinds;

namespace Ehmfm.Cli;

internal sealed class SimulateCommand : Command
{
    private const string Distributions = "uniform:LOW:HIGH, normal:MEAN:SD, bernoulli:P or one-of:A:B:..";

    private readonly Argument<string> modelPath = Model();
    private readonly Option<int?> subjects = Whole("--subjects", 1, "The number of subjects.").Required();
    private readonly Option<int?> seed = Whole("--seed", int.MinValue, "The same seed gives the same table. [default: 1]");
    private readonly Option<Preset?> preset = Choice<Preset>("--design", "The times, x1 and x2 of the paper's simulations. Other options change it.");
    private readonly Option<string> like = Text("--like", "DATA", "Take times and covariates from this table's subjects, drawn with replacement.");
    private readonly Option<(int, int)?> rows = Parsed("--rows", "N|A-B", "The rows of each subject.", "a number such as 10 or a range such as 50-100", Range);
    private readonly Option<double?> gap = Real("--gap", "The time between occasions. [default: 1, or a discrete model's step]");
    private readonly Option<int?> occasions = Whole("--occasions", 1, "Put each subject's rows on a random choice of this many occasions.");
    private readonly Option<string[]> covariate = new("--covariate") { HelpName = "NAME=DISTRIBUTION", Description = $"Drawn once for each subject: {Distributions}" };
    private readonly Option<string[]> varying = new("--varying") { HelpName = "NAME=DISTRIBUTION", Description = "A covariate drawn afresh for each row." };
    private readonly Option<double?> missingShare = Real("--missing-share", "The probability that a feature cell is left empty. [default: 0]");
    private readonly Option<bool> noEscape = ReadingOptions.NoEscape();
    private readonly ReadingOptions reading = new();

    public SimulateCommand(Streams streams, CancellationToken cancellation)
        : base("simulate", "Print a table drawn from a model, with each row's true state, as CSV.")
    {
        Add(modelPath);
        Array.ForEach<Option>([subjects, seed, preset, like, rows, gap, occasions, covariate, varying, missingShare, noEscape], Add);
        reading.AddTo(this);
        SetAction(parsed =>
        {
            var model = HiddenMarkovFactorModel.Load(parsed.GetRequiredValue(modelPath));
            var simulated = model.Simulate(ReadDesign(parsed, model, cancellation), cancellation);
            TableWriter.Write(simulated.ToTable(), streams.Output, !parsed.GetValue(noEscape), cancellation);
            streams.Warn(simulated.Warnings);
        });
    }

    private enum Preset
    {
        Paper,
    }

    private static (int, int)? Range(string text) =>
        Array.ConvertAll(text.Split('-'), part => int.TryParse(part, CultureInfo.InvariantCulture, out var number) ? number : 0) switch
        {
            [> 0 and var only] => (only, only),
            [> 0 and var fewest, var most] when most >= fewest => (fewest, most),
            _ => null,
        };

    private static KeyValuePair<string, CovariateDistribution> Distribution(Option option, string text, PanelColumns columns, bool forEachRow)
    {
        // A column's name may hold "=", and so may a level.
        var name = columns.Covariates.Where(known => text.StartsWith(known + "=", StringComparison.Ordinal)).MaxBy(known => known.Length) ?? text.Split('=')[0];
        var parts = text[Math.Min(text.Length, name.Length + 1)..].Split(':');
        var numbers = Array.ConvertAll(parts[1..], Number);
        var isText = columns.CovariateKinds.GetValueOrDefault(name) == ColumnKind.Text;
        try
        {
            var distribution = (parts[0], numbers) switch
            {
                ("uniform", [{ } low, { } high]) => CovariateDistribution.Uniform(low, high),
                ("normal", [{ } mean, { } deviation]) => CovariateDistribution.Normal(mean, deviation),
                ("bernoulli", [{ } probability]) => CovariateDistribution.Bernoulli(probability),
                ("one-of", [_, ..]) => CovariateDistribution.OneOf(parts[1..].Select(part => !isText && Number(part) is { } number ? number : (CovariateValue)part)),
                _ => throw new InputException($"Expected a name, \"=\" and one of {Distributions}"),
            };
            return KeyValuePair.Create(name, forEachRow ? distribution.ForEachRow() : distribution);
        }
        catch (InputException cause)
        {
            throw new InputException($"{option.Name} \"{text}\": {cause.Message}", cause);
        }
    }

    private SimulationDesign ReadDesign(ParseResult parsed, HiddenMarkovFactorModel model, CancellationToken cancellation)
    {
        var count = parsed.GetValue(subjects)!.Value;
        var design = parsed.GetValue(preset) is null ? new SimulationDesign { Subjects = count } : SimulationDesign.Paper(model, count);
        var columns = model.Columns;
        var covariates = design.Covariates
            .SetItems(parsed.Names(covariate).Select(text => Distribution(covariate, text, columns, forEachRow: false)))
            .SetItems(parsed.Names(varying).Select(text => Distribution(varying, text, columns, forEachRow: true)));
        var resampled = columns with
        {
            Features = [],
            Covariates = columns.Covariates.RemoveRange(covariates.Keys),
            CovariateKinds = columns.CovariateKinds.RemoveRange(covariates.Keys),
        };
        return design with
        {
            Seed = parsed.GetValue(seed) ?? design.Seed,
            Rows = parsed.GetValue(rows) ?? design.Rows,
            Gap = parsed.GetValue(gap),
            Occasions = parsed.GetValue(occasions) ?? design.Occasions,
            Covariates = covariates,
            Like = parsed.GetValue(like) is { } path ? reading.Read(parsed, [path], resampled, cancellation) : null,
            MissingShare = parsed.GetValue(missingShare) ?? 0,
        };
    }
}
