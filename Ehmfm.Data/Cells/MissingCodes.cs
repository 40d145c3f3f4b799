namespace Ehmfm.Data;

/// <summary>The cells that mean "no value". A numeric code also matches other spellings of its number, such as 9999.0.</summary>
internal sealed class MissingCodes(IReadOnlyList<string> declared)
{
    private readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> texts = new HashSet<string>(
        ["", "NA", "na", "N/A", "n/a", "NaN", "nan", "NAN", "null", "NULL", "Null", ".", "#N/A", "#NULL!", "<NA>", "NaT", .. declared.Select(code => code.Trim())],
        StringComparer.Ordinal).GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly double[] numbers = [.. declared.Select(code => WrittenNumber.Parse(code, DecimalMark.Point)).OfType<double>()];

    public static MissingCodes Usual { get; } = new([]);

    public bool HasNumbers => numbers.Length > 0;

    /// <summary>What to say of a cell that is neither a value nor a code.</summary>
    public static string Unexpected(string expected, string found) =>
        $"expected {expected}, found {Wording.Quote(found)}. If it marks a missing value, add --missing {Wording.Quote(found).Replace(",", @"\,", StringComparison.Ordinal)}.";

    public bool Contains(double number) => numbers.AsSpan().Contains(number);

    /// <summary>Whether a cell is a code, letter for letter.</summary>
    public bool Contains(ReadOnlySpan<char> cell) => texts.Contains(cell);
}
