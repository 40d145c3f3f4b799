using Ehmfm.Core;

namespace Ehmfm;

/// <summary>Refuses a fit that the panel cannot support. Scoring and decoding need none of these checks.</summary>
internal static class Estimability
{
    /// <summary>What can be checked before the design matrix is built.</summary>
    public static void CheckShape(ModelSpecification specification, Panel panel, Design design)
    {
        CheckFeatures(panel);
        CheckFactors(specification.Factors, panel.Columns.Features.Length);
        foreach (var (name, levels) in design.Levels!)
        {
            CheckLevels(panel, name, levels.Length);
        }

        var parameters = specification.CountParameters(panel.Columns.Features.Length, design.Terms.Length);
        var rows = panel.CountObservedRows();
        if (rows < parameters)
        {
            throw new InputException($"{panel.Occasions.Source} has {Wording.Count(rows, "row")} with data, fewer than the model's "
                + $"{Wording.Count(parameters, "parameter")}. Use fewer states, factors, features or covariates.");
        }
    }

    public static void CheckTerms(ModelSpecification specification, Panel panel, Design design, Sequences sequences)
    {
        if (specification.States == 1 || Diagnostics.dependentTerms(sequences) is not [var term, .. var others])
        {
            return;
        }

        var subject = $"{panel.Occasions.Source}: covariate {Wording.Quote(design.Terms[term].Name)}";
        throw new InputException(others.Length == 0
            ? $"{subject} is constant over the rows that moves lead into, so its effect cannot be estimated. Leave it out."
            : $"{subject} is a combination of {Wording.List(others.Select(other => design.Terms[other].Name))}, "
                + "so their effects cannot be told apart. Leave one of them out.");
    }

    private static void CheckFeatures(Panel panel)
    {
        var names = panel.Columns.Features;
        if (names.IsEmpty)
        {
            throw new InputException("There are no features to fit. Name at least one.");
        }

        for (var feature = 0; feature < names.Length; feature++)
        {
            var (least, most) = (double.PositiveInfinity, double.NegativeInfinity);
            for (var cell = feature; cell < panel.Values.Length; cell += names.Length)
            {
                (least, most) = (double.MinNumber(least, panel.Values[cell]), double.MaxNumber(most, panel.Values[cell]));
            }

            // A spread in the last digits is rounding, and a spread below 1e-100 has no square.
            if (!(most - least > Math.Max(1e-100, 1e-12 * Math.Abs(most))))
            {
                var cause = least > most ? "has no values" : $"is constant, at {Wording.Number(least)}";
                throw new InputException($"{panel.Occasions.Source}: feature {Wording.Quote(names[feature])} {cause}, so it says nothing about the states. Leave it out.");
            }
        }
    }

    /// <summary>A state's covariance must have at least as many entries as its factor model has parameters: (p - K)² ≥ p + K.</summary>
    private static void CheckFactors(int factors, int features)
    {
        var most = Enumerable.Range(0, features).Last(k => (long)(features - k) * (features - k) >= features + k);
        if (factors > most)
        {
            throw new InputException($"{Wording.Count(features, "feature")} cannot identify {Wording.Count(factors, "factor")}. The most that fit is {most}.");
        }
    }

    private static void CheckLevels(Panel panel, string name, int levels)
    {
        var subject = $"{panel.Occasions.Source}: covariate {Wording.Quote(name)}";
        if (levels == 1)
        {
            throw new InputException($"{subject} is constant, with a single level, so its effect cannot be estimated. Leave it out.");
        }

        // A covariate that changes within subjects, such as the day of the week, may well have more levels than there are subjects.
        var values = panel.Covariates.First(column => column.Name == name).Values;
        var occasions = panel.Occasions;
        var isFixed = Enumerable.Range(0, panel.SubjectCount).All(s => occasions.RowsOf(s).All(row => values[row] == values[occasions.Starts[s]]));
        if (levels > 4 && levels > (isFixed ? panel.SubjectCount / 2 : 100))
        {
            throw new InputException($"{subject} has {Wording.Count(levels, "level")} for {Wording.Count(panel.SubjectCount, "subject")}: too many to estimate "
                + "an effect for each. Merge its levels, or leave it out.");
        }
    }
}
