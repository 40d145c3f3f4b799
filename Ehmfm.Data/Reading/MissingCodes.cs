namespace Ehmfm.Data;

/// <summary>The cells that mean "no value". A numeric code also matches other spellings of its number, such as 9999.0.</summary>
internal sealed class MissingCodes(IReadOnlyList<string> declared)
{
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> texts =
        new HashSet<string>(["", "NA", "N/A", "NaN", "nan", "null", "NULL", ".", "#N/A", .. declared.Select(code => code.Trim())], StringComparer.Ordinal)
            .GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly double[] numbers = [.. declared.Select(code => NumberCells.Parse(code)).OfType<double>()];

    public bool Contains(double number) => numbers.AsSpan().Contains(number);

    public bool Contains(ReadOnlySpan<char> cell) =>
        texts.Contains(cell.Trim()) || (numbers.Length > 0 && NumberCells.Parse(cell) is { } number && Contains(number));
}
