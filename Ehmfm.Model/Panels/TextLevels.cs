namespace Ehmfm;

/// <summary>Turns a text covariate's cells into levels. Spellings that differ only by case or spaces are one level.</summary>
internal static class TextLevels
{
    /// <summary>Each level takes its commonest spelling. They are in ordinal order, after a reference level if one is chosen.</summary>
    public static CovariateColumn From(string table, string name, string?[] cells, string? reference, ICollection<string> notes)
    {
        var merged = cells.OfType<string>().CountBy(cell => cell).OrderByDescending(count => count.Value).ThenBy(count => count.Key, StringComparer.Ordinal)
            .GroupBy(count => Spelling.Key(count.Key), count => count.Key).ToList();
        var subject = $"{table}: covariate {Wording.Quote(name)}";
        if (merged.Count > Limits.Levels)
        {
            throw new InputException($"{subject} has {Wording.Count(merged.Count, "level")}, and the limit is {Limits.Levels}. Merge its levels, or leave it out.");
        }

        var first = reference is null ? null : Spelling.Key(reference);
        merged = [.. merged.OrderBy(level => level.Key != first).ThenBy(level => level.First(), StringComparer.Ordinal)];
        string[] levels = [.. merged.Select(level => level.First())];
        if (reference is not null && merged.FirstOrDefault()?.Key != first)
        {
            throw new InputException($"{subject} has no level {Wording.Quote(reference)} to be its reference. Its levels are {Wording.List(levels)}.");
        }

        foreach (var level in merged.Where(level => level.Count() > 1))
        {
            notes.Add($"{subject} has the spellings {Wording.List(level)}, which differ only by case or spaces. They are one level, {Wording.Quote(level.First())}.");
        }

        foreach (var alike in levels.GroupBy(Code).Where(alike => alike.Count() > 1))
        {
            notes.Add($"{subject} has the separate levels {Wording.List(alike)}. If they are one code, write them alike.");
        }

        var codes = merged.SelectMany((level, code) => level.Select(spelling => KeyValuePair.Create(spelling, code))).ToDictionary();
        return new CovariateColumn(name, Array.ConvertAll(cells, cell => cell is null ? double.NaN : codes[cell]), levels);
    }

    /// <summary>The known level that a level is another spelling of, or else the level itself.</summary>
    public static string Match(string level, IEnumerable<string> known) =>
        known.Contains(level) ? level : Only(level, known, Spelling.Key) ?? Only(level, known, Code) ?? level;

    private static string? Only(string level, IEnumerable<string> known, Func<string, string> key) => known.Where(other => key(other) == key(level)).ToList() is [var only] ? only : null;

    /// <summary>A whole number without the ".0" of pandas or the ".00" of SPSS. "1.000" may be a thousand.</summary>
    private static string Code(string level) =>
        Spelling.Key(level) is var key && key.Split('.') is [var whole, "0" or "00"] && whole.TrimStart('-').All(char.IsAsciiDigit) ? whole : key;
}
