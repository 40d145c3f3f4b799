using nietras.SeparatedValues;

namespace Ehmfm.Data;

/// <summary>A table's column names, and the shape that they give its rows.</summary>
internal sealed class Header(string table, string[] names)
{
    public List<string> Warnings { get; } = [];

    public static Header Read(SepReader reader, string table)
    {
        while (reader.MoveNext())
        {
            var row = reader.Current;
            if (!IsBlank(row, 0))
            {
                var names = new string[row.ColCount];
                for (var index = 0; index < names.Length; index++)
                {
                    names[index] = QuotedCells.Content(row[index].Span).ToString();
                }

                return names.Any(name => name.Contains('\0', StringComparison.Ordinal))
                    ? throw new InputException($"{table} is not text in UTF-8. Save the table as CSV in UTF-8.")
                    : new Header(table, names);
            }
        }

        throw new InputException($"{table} is empty: it has no header and no rows.");
    }

    /// <summary>Whether the row's cells are all empty from one on.</summary>
    public static bool IsBlank(SepReader.Row row, int from)
    {
        for (var index = from; index < row.ColCount; index++)
        {
            if (!QuotedCells.Content(row[index].Span).IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    public int IndexOf(string column)
    {
        var index = Array.IndexOf(names, column);
        if (index < 0)
        {
            var alike = names.Where(name => name.Equals(column, StringComparison.OrdinalIgnoreCase)).ToList();
            throw new InputException($"{table} has no column {Wording.Quote(column)}. "
                + (alike.Count > 0 ? $"Did you mean {Wording.List(alike)}?" : $"Its columns are {Wording.List(names)}."));
        }

        if (Array.LastIndexOf(names, column) != index)
        {
            Warnings.Add($"{table} has more than one column named {Wording.Quote(column)}. The first, column {index + 1}, is used.");
        }

        return index;
    }

    /// <summary>A row of another width has cells under the wrong names, and a stray quotation mark swallows the lines after it.</summary>
    public void CheckWidth(SepReader.Row row)
    {
        var spansLines = row.LineNumberToExcl - row.LineNumberFrom > 1;
        if (row.ColCount < names.Length || !IsBlank(row, names.Length))
        {
            throw new InputException($"{table}, line {row.LineNumberFrom}: expected {Wording.Count(names.Length, "cell")} as in the header, found {row.ColCount}. "
                + (spansLines ? "A quotation mark on this line is not closed on it." : "Look for a separator too many or too few."));
        }

        if (spansLines && !QuotedCells.AreWellFormed(row))
        {
            throw new InputException($"{table}, line {row.LineNumberFrom}: a stray quotation mark joins this line to the next. "
                + "Remove it, or put the cell in quotation marks and double the ones inside.");
        }
    }
}
