using System.Globalization;

namespace Ehmfm;

/// <summary>Pieces of messages, the same in every locale.</summary>
internal static class Wording
{
    private const int LongestList = 12;
    private const int LongestQuotation = 80;

    public static string Count(long count, string noun) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    public static string Number(double value) => value.ToString("G6", CultureInfo.InvariantCulture);

    public static string Percent(double share) => share.ToString("0%", CultureInfo.InvariantCulture);

    public static string Quote(string text) =>
        text.Length <= LongestQuotation ? $"\"{text}\"" : $"\"{text[..LongestQuotation]}...\"";

    public static string List(IEnumerable<string> names)
    {
        List<string> all = [.. names];
        var shown = string.Join(", ", all.Take(LongestList).Select(Quote));
        return all.Count switch
        {
            0 => "none",
            <= LongestList => shown,
            _ => $"{shown} and {all.Count - LongestList} more",
        };
    }
}
