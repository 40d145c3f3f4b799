namespace Ehmfm.Data;

/// <summary>Finds numbers such as -99 or 9999 that stand for a missing value although nobody said so.</summary>
internal static class LikelyCodes
{
    /// <summary>A code is a usual one that lies far from the column's other values, is its only negative value, or is far too common.</summary>
    public static string? Warning(string table, string column, IEnumerable<ArraySegment<double>> chunks)
    {
        var (counts, others, least, most) = (new SortedDictionary<int, int>(), 0, double.MaxValue, double.MinValue);
        foreach (var chunk in chunks)
        {
            foreach (var value in chunk.AsSpan())
            {
                if ((int)value == value && IsUsual((int)value))
                {
                    counts[(int)value] = counts.GetValueOrDefault((int)value) + 1;
                }
                else if (!double.IsNaN(value))
                {
                    (others, least, most) = (others + 1, value < least ? value : least, value > most ? value : most);
                }
            }
        }

        bool IsLikely(int code, int count) =>
            Math.Max(least - code, code - most) > Math.Max(most - least, 2)
            || (code < 0 && least >= 0 && (code < -1 || most > 5))
            || (Math.Abs(code) >= 999 && count >= 5 && count > 0.01 * others && most - least > 2000);
        var likely = counts.Where(code => others >= 5 && IsLikely(code.Key, code.Value)).ToList();
        var codes = string.Join(',', likely.Select(code => Wording.Number(code.Key)));
        return likely.Count == 0 ? null : $"{table}, column {Wording.Quote(column)}: {codes} in {Wording.Count(likely.Sum(code => code.Value), "row")} looks like a code for "
            + $"a missing value, as the others lie between {Wording.Number(least)} and {Wording.Number(most)}. If it is, add --missing={codes}.";
    }

    private static bool IsUsual(int value) => value is -1 or -9 || Math.Abs((long)value) is
        77 or 88 or 98 or 99 or 777 or 888 or 997 or 998 or 999 or 7777 or 8888 or 9998 or 9999 or 99_999 or 999_999;
}
