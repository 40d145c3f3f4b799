using System.Collections.Immutable;

namespace Ehmfm;

/// <summary>A model given as the one start.</summary>
internal static class InitialModel
{
    /// <summary>Checks that the model has the shape asked for, and gives the design with that model's terms and reference levels.</summary>
    public static Design Adopt(ModelDefinition init, ModelSpecification specification, Panel panel, Design design, FitOptions options)
    {
        if (options.Starts > 1)
        {
            throw new InputException($"An initial model is the only start, but {options.Starts} starts were asked for. Give one or the other.");
        }

        Same("number of states", init.Parameters.Initial.Length, specification.States);
        Same("number of factors", init.Parameters.Measurement.Loadings[0].GetLength(1), specification.Factors);
        Same("kind of transitions", init.Transitions, specification.Transitions ?? init.Transitions);
        Same("features, in order,", init.Features, panel.Columns.Features);
        if (init.Design.IsDeclared && init.Design.Covariates.Length == design.Covariates.Length)
        {
            return init.Design.On(panel);
        }

        Same("covariates", [.. init.Design.Covariates.Order(StringComparer.Ordinal)], [.. design.Covariates.Order(StringComparer.Ordinal)]);

        var levels = init.Design.Levels ?? design.Levels!.SetItems(design.Levels.Select(text => KeyValuePair.Create(
            text.Key,
            text.Value.Sort((a, b) => HasTerm(text.Key, a).CompareTo(HasTerm(text.Key, b))))));
        Same("number of terms", init.Design.Terms.Length, design.Terms.Length);
        return design with { Terms = init.Design.Terms, Levels = levels };

        bool HasTerm(string covariate, string level) => init.Design.Terms.Contains(new Term(covariate, level));
    }

    private static void Same<T>(string what, T has, T asked)
        where T : struct
    {
        if (!has.Equals(asked))
        {
            throw Mismatch(what, $"{has}".ToLowerInvariant(), $"{asked}".ToLowerInvariant());
        }
    }

    private static void Same(string what, ImmutableArray<string> has, ImmutableArray<string> asked)
    {
        if (!has.SequenceEqual(asked))
        {
            throw Mismatch(what, Wording.List(has), Wording.List(asked));
        }
    }

    private static InputException Mismatch(string what, string has, string asked) =>
        new($"The initial model must have the same {what} as the model to fit. It has {has}, not {asked}.");
}
