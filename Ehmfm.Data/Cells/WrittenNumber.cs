using csFastFloat;

namespace Ehmfm.Data;

/// <summary>A finite number as some locale writes it. 1.234 and 1,234 have two readings, which only other cells can choose between.</summary>
/// <param name="Value">The number, with a doubtful mark taken as the decimal one.</param>
/// <param name="Mark">The decimal mark that the cell has or implies, or null if it suits either.</param>
/// <param name="IsDoubtful">Whether the mark could group thousands instead.</param>
internal readonly record struct WrittenNumber(double Value, DecimalMark? Mark, bool IsDoubtful)
{
    private const int LongestGrouped = 64;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14];

    /// <summary>A number without grouping: the quick way, which most cells take.</summary>
    public static bool TryPlain(ReadOnlySpan<char> cell, DecimalMark mark, out double number)
    {
        var point = mark == DecimalMark.Point ? '.' : ',';
        return TryShort(cell, point, out number) || (!cell.IsEmpty && (char.IsAsciiDigit(cell[^1]) || cell is [.., >= '0' and <= '9', '.'])
            && FastDoubleParser.TryParseDouble(cell, out var used, out number, decimal_separator: point) && used == cell.Length && double.IsFinite(number));
    }

    /// <summary>A cell's number where the decimal mark is known, or null.</summary>
    public static double? Parse(ReadOnlySpan<char> cell, DecimalMark mark) => TryPlain(cell, mark, out var number) ? number : Parse(cell)?.With(mark);

    public static WrittenNumber? Parse(ReadOnlySpan<char> cell)
    {
        if (cell.Length <= LongestGrouped && cell.ContainsAnyInRange('０', '９'))
        {
            // East Asian keyboards type full-width forms of the ASCII characters.
            cell = string.Concat(cell.ToString().Select(character => character is >= '！' and <= '～' ? (char)(character - '！' + '!') : character));
        }

        var (point, comma) = (Grouped(cell, DecimalMark.Point), Grouped(cell, DecimalMark.Comma));
        return (point, comma) switch
        {
            ({ } a, { } b) when a == b => new(a, null, false),
            ({ } a, { } b) => cell.Contains('.') ? new(a, DecimalMark.Point, true) : new(b, DecimalMark.Comma, true),
            ({ } a, null) => new(a, DecimalMark.Point, false),
            (null, { } b) => new WrittenNumber(b, DecimalMark.Comma, false),
            _ => null,
        };
    }

    /// <summary>The mark that the first cell to settle it has, or null if none does.</summary>
    public static DecimalMark? MarkOf(IEnumerable<string> cells) =>
        cells.Select(cell => Parse(cell)).FirstOrDefault(number => number is { Mark: not null, IsDoubtful: false })?.Mark;

    /// <summary>Whether a number without grouping is doubtful: one to three digits, a mark, and three more.</summary>
    public static bool LooksGrouped(ReadOnlySpan<char> plain) =>
        (plain is ['-' or '+', ..] ? plain[1..] : plain) is [>= '1' and <= '9', .., '.' or ',', >= '0' and <= '9', >= '0' and <= '9', _] and { Length: <= 7 };

    /// <summary>What a doubtful number is if its mark groups thousands.</summary>
    public static double InThousands(double value) => Math.Round(1000 * value);

    /// <summary>The number where the decimal mark is known, or null if the cell contradicts that.</summary>
    public double? With(DecimalMark mark) => Mark is null || Mark == mark ? Value : IsDoubtful ? InThousands(Value) : null;

    /// <summary>Up to 15 digits and a power of ten are both exact as doubles, so their quotient is correctly rounded.</summary>
    private static bool TryShort(ReadOnlySpan<char> cell, char point, out double number)
    {
        number = 0;
        var digits = cell is ['-', ..] ? cell[1..] : cell;
        if (digits.Length is 0 or > 15)
        {
            return false;
        }

        var (whole, decimals) = (0L, 0);
        for (var at = 0; at < digits.Length; at++)
        {
            if (char.IsAsciiDigit(digits[at]))
            {
                whole = (10 * whole) + digits[at] - '0';
            }
            else if (digits[at] != point || decimals > 0 || (decimals = digits.Length - at - 1) == 0)
            {
                return false;
            }
        }

        number = (digits.Length < cell.Length ? -1.0 : 1.0) * whole / PowersOfTen[decimals];
        return true;
    }

    /// <summary>Thousands may be grouped by the other mark, a space or an apostrophe: in threes, or in twos before the last three as in India.</summary>
    private static double? Grouped(ReadOnlySpan<char> cell, DecimalMark mark)
    {
        if (TryPlain(cell, mark, out var number))
        {
            return number;
        }

        if (cell.Length is 0 or > LongestGrouped)
        {
            return null;
        }

        Span<char> plain = stackalloc char[LongestGrouped];
        var at = cell[0] is '-' or '+' or '\u2212' ? 1 : 0;
        plain[0] = at == 1 && cell[0] != '+' ? '-' : '0';
        var (length, run, grouping) = (1, 0, '\0');
        for (; at < cell.Length && length < LongestGrouped; at++)
        {
            var next = cell[at];
            if (char.IsAsciiDigit(next))
            {
                (plain[length++], run) = (next, run + 1);
            }
            else if (next != (mark == DecimalMark.Point ? ',' : '.') && next is not (' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '\u2019'))
            {
                break;
            }
            else if (grouping == '\0' ? run is >= 1 and <= 3 && plain[1] != '0' : next == grouping && (run == 3 || (run == 2 && next == ',')))
            {
                (grouping, run) = (next, 0);
            }
            else
            {
                return null;
            }
        }

        var rest = cell[at..];
        var fits = (grouping == '\0' ? length > 1 : run == 3 && !rest.ContainsAny('e', 'E')) && rest.TryCopyTo(plain[length..]);
        return fits && TryPlain(plain[..(length + rest.Length)], mark, out number) ? number : null;
    }
}
