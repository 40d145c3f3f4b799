using nietras.SeparatedValues;

namespace Ehmfm.Data;

/// <summary>
/// Sep opens a quotation at any quotation mark, even the one in <c>5" screen</c>, and then reads on past the end of the line.
/// Cells are therefore taken with their marks on, so that this can be told from a quoted cell that holds a line break.
/// </summary>
internal static class QuotedCells
{
    /// <summary>A cell without its quotation marks, and without spaces around it.</summary>
    public static ReadOnlySpan<char> Content(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim();
        if (cell is not ['"', .. var inside, '"'])
        {
            return cell;
        }

        return inside.Contains('"') ? inside.ToString().Replace("\"\"", "\"", StringComparison.Ordinal).AsSpan().Trim() : inside.Trim();
    }

    /// <summary>Whether every line break of the row is inside a properly quoted cell.</summary>
    public static bool AreWellFormed(SepReader.Row row)
    {
        for (var index = 0; index < row.ColCount; index++)
        {
            var cell = row[index].Span.Trim();
            if (cell.ContainsAny('\r', '\n') && !(cell is ['"', .. var inside, '"'] && inside.Count('"') == 2 * inside.Count("\"\"")))
            {
                return false;
            }
        }

        return true;
    }
}
