namespace Ehmfm.Data;

/// <summary>A column as it was written. Each distinct cell is kept once, so that it is also interpreted only once.</summary>
internal sealed class TextCells(string name, Place place) : IColumn
{
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> indexOf =
        new Dictionary<string, int>(StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<string> distinct = [];
    private readonly List<int> indexes = [];
    private readonly HashSet<int> typed = [];

    public string Name => name;

    public Place Place => place;

    public ColumnKind Kind => ColumnKind.Text;

    /// <summary>In order of first appearance.</summary>
    public IReadOnlyList<string> Distinct => distinct;

    /// <summary>Each row's index into <see cref="Distinct"/>.</summary>
    public IReadOnlyList<int> Indexes => indexes;

    /// <summary>The decimal mark that the column's own cells show.</summary>
    public DecimalMark? Mark => WrittenNumber.MarkOf(distinct.Where((cell, index) => cell.AsSpan().ContainsAny('.', ',') && !typed.Contains(index)));

    /// <summary>Some apps put an answer in quotation marks of its own, inside the cell's.</summary>
    public static ReadOnlySpan<char> Unwrapped(ReadOnlySpan<char> cell) => cell is ['"', .. var inside, '"'] && !inside.Contains('"') ? inside.Trim() : cell;

    public double Number(int row) => double.NaN;

    public string? Text(int row) => distinct[indexes[row]] is { Length: > 0 } text ? text : null;

    /// <param name="cell">The cell.</param>
    /// <param name="isNumber">Whether the source held it as a number, so that its point is a decimal point.</param>
    public void Add(ReadOnlySpan<char> cell, bool isNumber = false)
    {
        cell = cell is ['\'', ..] ? FormulaText.Unescape(cell.ToString()) : cell;
        var index = indexes.Count > 0 ? indexes[^1] : -1;
        if ((index < 0 || !cell.SequenceEqual(distinct[index])) && !indexOf.TryGetValue(cell, out index))
        {
            // Unlike bytes that cannot be decoded would all become this character, and two ids could merge.
            if (cell.Contains('\uFFFD'))
            {
                throw place.Error(indexes.Count, name, $"{Wording.Quote(cell.ToString())} is not valid in the file's encoding. Name the right one with --encoding.");
            }

            index = distinct.Count;
            distinct.Add(cell.ToString());
            indexOf.Dictionary.Add(distinct[index], index);
        }

        _ = isNumber && typed.Add(index);
        indexes.Add(index);
    }

    /// <summary>Each distinct cell's number, or NaN for one that is not a number in the column's style.</summary>
    public double[] Numbers(NumberStyle style)
    {
        var mark = style.Given ?? Mark ?? Settle(style);
        return [.. distinct.Select((cell, index) => WrittenNumber.Parse(cell, typed.Contains(index) ? DecimalMark.Point : mark) ?? double.NaN)];
    }

    /// <summary>The error for the first row that holds one of the distinct cells.</summary>
    public InputException Unexpected(int index, string expected, string advice = "") =>
        place.Unexpected(indexes.IndexOf(index), name, expected, distinct[index], advice);

    /// <summary>The error for the first row that holds one of the distinct cells, with a cause of its own.</summary>
    public InputException Error(int index, string cause) => place.Error(indexes.IndexOf(index), name, cause);

    /// <summary>The column with a meaning for each distinct cell.</summary>
    public IColumn As(ColumnKind kind, double[] numbers, bool[] missing) => new Interpreted(this, kind, numbers, missing);

    private DecimalMark Settle(NumberStyle style)
    {
        var doubtful = distinct.Index().Where(cell => cell.Item.AsSpan().ContainsAny('.', ',') && !typed.Contains(cell.Index) && WrittenNumber.Parse(cell.Item) is { IsDoubtful: true }).ToList();
        if (doubtful is not [var (index, first), ..])
        {
            return DecimalMark.Point;
        }

        var written = doubtful.Select(cell => WrittenNumber.Parse(cell.Item)!.Value.Mark).Distinct().ToList() is [var only] ? only : null;
        var mark = style.Settle(written, distinct.Exists(cell => WrittenNumber.Parse(cell) is { Mark: null })) ?? throw Error(index, NumberStyle.Doubt(first));
        if (style.Guesses)
        {
            place.Warnings.Add(style.Guess(place.Table, name, first));
        }

        return mark;
    }

    private sealed record Interpreted(TextCells Cells, ColumnKind Kind, double[] Numbers, bool[] Missing) : IColumn
    {
        public string Name => Cells.Name;

        public double Number(int row) => Missing[Cells.indexes[row]] ? double.NaN : Numbers[Cells.indexes[row]];

        public string? Text(int row) => Missing[Cells.indexes[row]] ? null : Cells.Text(row);
    }
}
