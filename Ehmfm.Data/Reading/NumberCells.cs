using System.Globalization;

namespace Ehmfm.Data;

/// <summary>A column that is known to be numeric before it is read.</summary>
internal sealed class NumberCells(string name, Place place, MissingCodes missing) : IColumn
{
    // Chunks, because a growing list would briefly need three times the column's memory.
    private const int ChunkRows = 4096;
    private readonly List<double[]> chunks = [];
    private int count;

    public string Name => name;

    public ColumnKind Kind => ColumnKind.Number;

    /// <summary>A finite number with a decimal point, or null.</summary>
    public static double? Parse(ReadOnlySpan<char> text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;

    public double Number(int row) => chunks[row / ChunkRows][row % ChunkRows];

    public string? Text(int row) => double.IsNaN(Number(row)) ? null : Number(row).ToString("R", CultureInfo.InvariantCulture);

    public void Add(ReadOnlySpan<char> cell)
    {
        if (count % ChunkRows == 0)
        {
            chunks.Add(new double[ChunkRows]);
        }

        chunks[^1][count % ChunkRows] = Parse(cell) is { } number
            ? (missing.Contains(number) ? double.NaN : number)
            : missing.Contains(cell) ? double.NaN : throw place.Unexpected(count, name, "a number", cell.ToString());
        count++;
    }
}
