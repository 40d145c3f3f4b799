using System.Collections.Immutable;

namespace Ehmfm;

/// <summary>Which columns of a long table make up a panel.</summary>
public sealed record PanelColumns
{
    /// <summary>The column that tells subjects apart.</summary>
    public required string Id { get; init; }

    /// <summary>The column of times. Without one, a subject's rows count as one unit apart, in table order.</summary>
    public string? Time { get; init; }

    /// <summary>The measures that the states explain.</summary>
    public required ImmutableArray<string> Features { get; init; }

    /// <summary>The columns that the moves between states depend on.</summary>
    public ImmutableArray<string> Covariates { get; init; } = [];

    /// <summary>Covariates that must be read as numbers, or as text. A reader decides the others from their cells.</summary>
    public ImmutableDictionary<string, ColumnKind> CovariateKinds { get; init; } = ImmutableDictionary<string, ColumnKind>.Empty;

    /// <summary>Cells that a reader takes as missing, besides the usual ones such as <c>NA</c>.</summary>
    public ImmutableArray<string> MissingCodes { get; init; } = [];

    /// <summary>The terms that a record declares for these covariates. They take the place of one term for each number and level.</summary>
    internal Design? Declared { get; init; }

    /// <summary>A time may also be a covariate, and a covariate the id. Nothing else has two roles.</summary>
    internal void Validate()
    {
        string[] keys = Time is null ? [Id] : [Id, Time];
        string[][] distinct = [[.. keys, .. Features], [.. Features, .. Covariates]];
        foreach (var names in distinct)
        {
            if (names.GroupBy(name => name, StringComparer.Ordinal).FirstOrDefault(same => same.Count() > 1) is { } repeated)
            {
                throw new InputException($"Column {Wording.Quote(repeated.Key)} is named twice among the id, time, features and covariates. Give it one role.");
            }
        }

        if (CovariateKinds.Keys.FirstOrDefault(name => !Covariates.Contains(name)) is { } stray)
        {
            throw new InputException($"Column {Wording.Quote(stray)} is given a kind, but is not among the covariates ({Wording.List(Covariates)}).");
        }
    }
}
