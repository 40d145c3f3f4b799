using System.Collections.Immutable;

namespace Ehmfm;

/// <summary>What a covariate record says about its columns beyond their terms.</summary>
/// <param name="Name">The record's name.</param>
/// <param name="Booleans">The covariates whose levels are <c>false</c> and <c>true</c>.</param>
/// <param name="Formulas">The C# source of each covariate that the record computes.</param>
internal sealed record RecordTraits(string Name, ImmutableArray<string> Booleans, ImmutableSortedDictionary<string, string> Formulas)
{
    /// <summary>The level that a cell of a boolean stands for. Any other cell stays as it is.</summary>
    public string Spell(string covariate, string cell) => !Booleans.Contains(covariate) ? cell : Spelling.Key(cell) switch
    {
        "TRUE" or "T" or "YES" or "Y" or "1" or "1.0" => "true",
        "FALSE" or "F" or "NO" or "N" or "0" or "0.0" => "false",
        _ => cell,
    };

    /// <summary>What to tell the owner of a table that lacks this column, if the record computes it.</summary>
    public string? Explain(string column) => !Formulas.ContainsKey(column)
        ? null
        : $"The model was fitted through the C# record {Name}, which computes "
            + string.Join(" and ", Formulas.Select(formula => $"{Wording.Quote(formula.Key)} as {formula.Value}"))
            + $". Add {(Formulas.Count == 1 ? "that column" : "those columns")} to the table.";
}
