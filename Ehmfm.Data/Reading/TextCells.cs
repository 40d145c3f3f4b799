namespace Ehmfm.Data;

/// <summary>A column as it was written. Each distinct cell is kept once, so that it is also interpreted only once.</summary>
internal sealed class TextCells(string name, Place place) : IColumn
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> indexOf =
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<string> distinct = [];
    private readonly List<int> indexes = [];

    public string Name => name;

    public ColumnKind Kind => ColumnKind.Text;

    /// <summary>In order of first appearance.</summary>
    public IReadOnlyList<string> Distinct => distinct;

    /// <summary>Each row's index into <see cref="Distinct"/>.</summary>
    public IReadOnlyList<int> Indexes => indexes;

    public double Number(int row) => double.NaN;

    public string? Text(int row) => distinct[indexes[row]] is { Length: > 0 } text ? text : null;

    public void Add(ReadOnlySpan<char> cell)
    {
        if (!indexOf.TryGetValue(cell, out var index))
        {
            // Unlike bytes that cannot be decoded would all become this character, and two ids could merge.
            if (cell.Contains('\uFFFD'))
            {
                throw place.Error(indexes.Count, name, $"{Wording.Quote(cell.ToString())} is not valid UTF-8. Save the table as CSV in UTF-8.");
            }

            index = distinct.Count;
            distinct.Add(cell.ToString());
            indexOf.Dictionary.Add(distinct[index], index);
        }

        indexes.Add(index);
    }

    /// <summary>The error for the first row that holds one of the distinct cells.</summary>
    public InputException Unexpected(int index, string expected, string advice = "") =>
        place.Unexpected(indexes.IndexOf(index), name, expected, distinct[index], advice);

    /// <summary>The error for the first row that holds one of the distinct cells, with a cause of its own.</summary>
    public InputException Error(int index, string cause) => place.Error(indexes.IndexOf(index), name, cause);

    /// <summary>The column with a meaning for each distinct cell.</summary>
    public IColumn As(ColumnKind kind, double[] numbers, bool[] missing) => new Interpreted(this, kind, numbers, missing);

    private sealed record Interpreted(TextCells Cells, ColumnKind Kind, double[] Numbers, bool[] Missing) : IColumn
    {
        public string Name => Cells.Name;

        public double Number(int row) => Missing[Cells.indexes[row]] ? double.NaN : Numbers[Cells.indexes[row]];

        public string? Text(int row) => Missing[Cells.indexes[row]] ? null : Cells.Text(row);
    }
}
