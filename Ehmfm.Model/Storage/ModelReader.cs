using System.Text.Json;
using Ehmfm.Core;

namespace Ehmfm;

/// <summary>Reads a model file, and refuses one that it does not wholly understand.</summary>
internal static class ModelReader
{
    private static readonly HashSet<string> Keys =
    [
        "format", "version", "transitions", "id", "time", "features", "terms", "initial", "means", "loadings", "uniqueVariances", "coefficients",
        "pattern", "levels", "derivedTerms", "record", "typicalCovariates", TransformsFormat.Key, "missingCodes", "timeFormat", "timeUnit", "step", "fit",
    ];

    public static ModelDefinition Read(string json, string source)
    {
        try
        {
            using var document = JsonDocument.Parse(json, new JsonDocumentOptions { AllowDuplicateProperties = false, MaxDepth = Limits.JsonDepth });
            return Read(new JsonPlace(document.RootElement, source, ""));
        }
        catch (JsonException cause)
        {
            var place = cause.LineNumber is { } line ? $"{source}, line {line + 1}" : source;
            throw new InputException($"{place}: this is not a model file, because it is not valid JSON. {cause.Message.Split(" LineNumber")[0]}", cause);
        }
        catch (InvalidOperationException cause)
        {
            // An escape such as \ud800 parses, and fails only when the text is read.
            throw new InputException($"{source}: some text in the file is not valid Unicode.", cause);
        }
    }

    private static ModelDefinition Read(JsonPlace root)
    {
        CheckFormat(root);
        var features = root.Required("features").Names();
        if (features.IsEmpty)
        {
            throw root.Required("features").Error("a model needs at least one feature.");
        }

        Limits.CheckColumns(features.Length + root.Required("terms").Items().Length, root.Source);
        var design = DesignReader.Read(root);
        var initial = Initial(root.Required("initial"));
        root.Required("time");
        var definition = new ModelDefinition
        {
            Transitions = Choice(root.Required("transitions"), Enum.GetValues<TransitionKind>(), ModelWriter.Name),
            Id = root.Required("id").Text(),
            Time = root.Optional("time")?.Text(),
            Features = features,
            Transforms = TransformsFormat.Read(root, features.Length),
            Design = design,
            Parameters = new Parameters(
                initial, Measurement(root, initial.Length, features.Length), Coefficients(root.Required("coefficients"), initial.Length, design.Terms.Length)),
            MissingCodes = root.Optional("missingCodes")?.Names() ?? [],
            TimeFormat = root.Optional("timeFormat") is { } format ? Choice(format, Enum.GetValues<TimeFormat>(), ModelWriter.Name) : null,
            TimeUnit = root.Optional("timeUnit") is { } unit ? Choice(unit, TimeUnit.All, known => known.Name) : null,
            Step = root.Optional("step")?.Positive(),
            Fit = root.Optional("fit")?.Value.Clone(),
        };

        try
        {
            definition.Columns.Validate();
            return root.Optional("pattern") is { } pattern ? definition with { Pattern = Pattern(pattern, definition) } : definition;
        }
        catch (InputException cause)
        {
            throw root.Error(cause.Message);
        }
    }

    private static void CheckFormat(JsonPlace root)
    {
        if (root.Value.ValueKind != JsonValueKind.Object || root.Optional("format")?.Value.ToString() != ModelWriter.Format)
        {
            throw root.Error($"this is not a model file: it has no \"format\": \"{ModelWriter.Format}\".");
        }

        var version = root.Required("version");
        if (version.Number() != ModelWriter.Version)
        {
            throw version.Error(version.Number() > ModelWriter.Version
                ? $"the file has version {version.Value}, which is newer than the version {ModelWriter.Version} that this Ehmfm reads. Upgrade Ehmfm."
                : $"expected {ModelWriter.Version}, found {version.Value}.");
        }

        // A key may change what the numbers mean, so passing over one could give wrong results.
        foreach (var (_, place) in root.Members().Where(member => !Keys.Contains(member.Key)))
        {
            throw place.Error("this key is not known. It is misspelt, or a newer Ehmfm wrote the file.");
        }
    }

    private static T Choice<T>(JsonPlace place, IReadOnlyList<T> choices, Func<T, string> name)
    {
        var text = place.Text();
        return choices.Where(choice => name(choice) == text).ToList() is [var chosen]
            ? chosen
            : throw place.Error($"expected one of {Wording.List(choices.Select(name))}, found {Wording.Quote(text)}.");
    }

    private static double[] Initial(JsonPlace place)
    {
        var initial = Array.ConvertAll(place.Items(), item => item.Number());
        if (initial.Length > ModelSpecification.MostStates)
        {
            throw place.Error($"a model has at most {ModelSpecification.MostStates} states, but this has {initial.Length}.");
        }

        return initial.All(probability => probability >= 0) && Math.Abs(initial.Sum() - 1) <= 1e-6
            ? initial
            : throw place.Error($"expected probabilities that sum to 1, found {place.Value.GetRawText().ReplaceLineEndings(" ")}.");
    }

    private static Measurement Measurement(JsonPlace root, int states, int features)
    {
        var byState = Array.ConvertAll(root.Required("loadings").Items(states, "state"), state => state.Items(features, "feature"));
        var factors = byState[0][0].Items().Length;
        if (factors > Math.Min(features, Limits.Factors))
        {
            throw byState[0][0].Error($"there are more factors ({factors}) than {(factors > features ? $"features ({features})" : $"the limit of {Limits.Factors}")}.");
        }

        return new Measurement(
            Array.ConvertAll(root.Required("means").Items(states, "state"), state => state.Numbers(features, "feature")),
            Array.ConvertAll(byState, rows =>
            {
                var loadings = new double[features, factors];
                for (var feature = 0; feature < features; feature++)
                {
                    Buffer.BlockCopy(rows[feature].Numbers(factors, "factor"), 0, loadings, feature * factors * sizeof(double), factors * sizeof(double));
                }

                return loadings;
            }),
            Array.ConvertAll(root.Required("uniqueVariances").Items(features, "feature"), variance => variance.Positive()));
    }

    private static bool[,] Pattern(JsonPlace place, ModelDefinition model)
    {
        var loadings = model.Parameters.Measurement.Loadings;
        var free = new LoadingPattern(place.Items(loadings[0].GetLength(1), "factor").Select(factor => factor.Names().AsEnumerable())).ToMatrix(model.Features);
        return loadings.All(state => state.Cast<double>().Zip(free.Cast<bool>()).All(cell => cell.Second || cell.First == 0))
            ? free
            : throw new InputException("a loading that \"pattern\" leaves out is not 0.");
    }

    private static double[] Coefficients(JsonPlace place, int states, int terms)
    {
        var moves = Array.ConvertAll(place.Items(states, "state"), from => from.Items(states, "state"));
        foreach (var stay in moves.Select((from, state) => from[state]).Where(stay => stay.Numbers(terms, "term").Any(value => value != 0)))
        {
            throw stay.Error("staying in a state has no coefficients, so these must be zeros.");
        }

        return [.. ChainModule.complete(states).Moves.SelectMany(move => moves[move.From][move.To].Numbers(terms, "term"))];
    }
}
