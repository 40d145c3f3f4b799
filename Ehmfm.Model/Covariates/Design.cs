using System.Collections.Immutable;

namespace Ehmfm;

/// <summary>How covariates become design terms.</summary>
/// <param name="Terms">The intercept, and then the others.</param>
/// <param name="Levels">
/// Each text covariate's levels, the reference first. Null if a model file does not list them:
/// the reference is then the one level in the data that has no term.
/// </param>
/// <param name="Typical">The training data's typical value of each covariate, where known.</param>
internal sealed record Design(
    ImmutableArray<Term> Terms,
    ImmutableSortedDictionary<string, ImmutableArray<string>>? Levels,
    ImmutableSortedDictionary<string, CovariateValue> Typical)
{
    public ImmutableArray<string> Covariates => [.. Terms.Select(term => term.Column).OfType<string>().Distinct()];

    /// <summary>The terms for a panel without missing covariates. A text covariate's first level is its reference.</summary>
    public static Design For(Panel panel)
    {
        var levels = panel.Covariates
            .Where(column => column.Levels is not null)
            .ToImmutableSortedDictionary(column => column.Name, column => column.UsedLevels().ToImmutableArray(), StringComparer.Ordinal);
        var terms = panel.Covariates.SelectMany(column => column.Levels is null
            ? [new Term(column.Name, null)]
            : levels[column.Name].Skip(1).Select(level => new Term(column.Name, level)));
        var typical = panel.Covariates.ToImmutableSortedDictionary(column => column.Name, TypicalOf, StringComparer.Ordinal);
        return new Design([Term.Intercept, .. terms], levels, typical);
    }

    public bool IsText(string covariate) => Terms.Any(term => term.Column == covariate && term.Level is not null);

    /// <summary>The design matrix, row by row. A missing covariate takes its typical value, or else 0 or the reference level.</summary>
    public double[] Encode(Panel panel)
    {
        var matrix = new double[checked(panel.RowCount * Terms.Length)];
        var columns = Covariates.ToDictionary(name => name, name => Matching(panel, name));
        for (var index = 0; index < Terms.Length; index++)
        {
            var term = Terms[index];
            var column = term.Column is null ? null : columns[term.Column];
            var fallback = term.Column is null ? 1 : Typical.TryGetValue(term.Column, out var typical) ? term.Of(typical) : 0;
            for (var row = 0; row < panel.RowCount; row++)
            {
                matrix[(row * Terms.Length) + index] = column is null || double.IsNaN(column.Values[row]) ? fallback : term.Of(column[row]);
            }
        }

        return matrix;
    }

    /// <summary>One row of the design matrix.</summary>
    public double[] Encode(IReadOnlyDictionary<string, CovariateValue> covariates)
    {
        if (covariates.Keys.FirstOrDefault(name => !Covariates.Contains(name)) is { } stray)
        {
            throw new InputException($"The model has no covariate {Wording.Quote(stray)}. Its covariates are {Wording.List(Covariates)}.");
        }

        foreach (var name in Covariates)
        {
            Check(name, covariates.TryGetValue(name, out var value) ? value : throw new InputException($"Covariate {Wording.Quote(name)} needs a value."));
        }

        return [.. Terms.Select(term => term.Column is null ? 1 : term.Of(covariates[term.Column]))];
    }

    public bool Accepts(string covariate, CovariateValue value) =>
        IsText(covariate) ? value.Level is not null && (Levels is null || Levels[covariate].Contains(value.Level)) : double.IsFinite(value.Number);

    public void Check(string covariate, CovariateValue value)
    {
        if (!Accepts(covariate, value))
        {
            var expected = IsText(covariate) ? $"one of the levels {KnownLevels(covariate)}" : "a finite number";
            throw new InputException($"Covariate {Wording.Quote(covariate)} must be {expected}, but is {Wording.Quote(value.ToString())}.");
        }
    }

    /// <summary>The median over rows, or the commonest level.</summary>
    private static CovariateValue TypicalOf(CovariateColumn column)
    {
        if (column.Levels is not null)
        {
            return column.Levels[(int)column.Values.CountBy(code => code).OrderBy(count => count.Key).MaxBy(count => count.Value).Key];
        }

        var sorted = (double[])column.Values.Clone();
        Array.Sort(sorted);
        return sorted[sorted.Length / 2];
    }

    private IEnumerable<string> LevelsWithTerms(string covariate) => Terms.Where(term => term.Column == covariate).Select(term => term.Level!);

    private string KnownLevels(string covariate) =>
        Levels is null ? $"{Wording.List(LevelsWithTerms(covariate))} and one reference level" : Wording.List(Levels[covariate]);

    private CovariateColumn Matching(Panel panel, string name)
    {
        var source = panel.Occasions.Source;
        var column = panel.Covariates.FirstOrDefault(column => column.Name == name)
            ?? throw new InputException($"{source} was read without the model's covariate {Wording.Quote(name)}. Read it with the model's columns.");
        if (IsText(name) != column.Levels is not null)
        {
            throw new InputException($"{source}: the model needs covariate {Wording.Quote(name)} as {(IsText(name) ? "text" : "numbers")}. Read it with the model's columns.");
        }

        var unseen = Levels is null
            ? column.UsedLevels().Except(LevelsWithTerms(name)).Skip(1)
            : column.UsedLevels().Except(Levels.GetValueOrDefault(name, []));
        if (unseen.FirstOrDefault() is { } level)
        {
            var row = Array.IndexOf(column.Values, Array.IndexOf(column.Levels!, level));
            throw new InputException($"{panel.Occasions.Describe(row)}, column {Wording.Quote(name)}: the model never saw the level {Wording.Quote(level)}. "
                + $"It knows {KnownLevels(name)}.");
        }

        return column;
    }
}
