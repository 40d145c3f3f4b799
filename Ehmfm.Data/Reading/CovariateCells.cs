namespace Ehmfm.Data;

/// <summary>Decides whether a covariate is numeric or text.</summary>
internal static class CovariateCells
{
    public static IColumn From(TextCells cells, ColumnKind? declared, MissingCodes codes)
    {
        bool[] missing = [.. cells.Distinct.Select(cell => codes.Contains(cell))];
        double[] numbers = [.. cells.Distinct.Select(cell => NumberCells.Parse(cell) ?? double.NaN)];
        bool IsWord(int index) => !missing[index] && double.IsNaN(numbers[index]);
        bool IsNumber(int index) => !missing[index] && !double.IsNaN(numbers[index]);

        var distinct = Enumerable.Range(0, missing.Length);
        var firstWord = distinct.FirstOrDefault(IsWord, -1);
        if (declared == ColumnKind.Text || firstWord < 0)
        {
            return cells.As(declared == ColumnKind.Text ? ColumnKind.Text : ColumnKind.Number, numbers, missing);
        }

        if (declared is not null)
        {
            throw cells.Unexpected(firstWord, "a number");
        }

        // One stray word must not quietly turn ages into levels. Levels such as 1, 2 and "other" are few, and none is rare.
        var (wordRows, numberRows) = (cells.Indexes.Count(IsWord), cells.Indexes.Count(IsNumber));
        var mostlyNumbers = numberRows > wordRows && (distinct.Count(IsNumber) >= 8 || wordRows < 0.02 * numberRows);
        return mostlyNumbers
            ? throw cells.Unexpected(firstWord, "a number", $" If the column holds levels, add --categorical {Wording.Quote(cells.Name)}.")
            : cells.As(ColumnKind.Text, numbers, missing);
    }
}
