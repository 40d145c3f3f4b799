using System.Globalization;

namespace Ehmfm.Data;

/// <summary>Times as numbers, or as ISO dates and timestamps. One without an offset is taken as UTC, so the machine's zone never matters.</summary>
internal static class TimeCells
{
    private static readonly string[] Formats =
    [
        "yyyy-MM-dd", "yyyy-MM-dd'T'HH:mm:ss.FFFFFFFK", "yyyy-MM-dd HH:mm:ss.FFFFFFFK", "yyyy-MM-dd'T'HH:mmK", "yyyy-MM-dd HH:mmK",
    ];

    public static IColumn From(TextCells cells, MissingCodes codes)
    {
        bool[] missing = [.. cells.Distinct.Select(cell => codes.Contains(cell))];
        var first = cells.Distinct.Where((_, index) => !missing[index]).FirstOrDefault();
        var dates = first is not null && NumberCells.Parse(first) is null;
        var times = new double[missing.Length];
        for (var index = 0; index < times.Length; index++)
        {
            var cell = cells.Distinct[index];
            times[index] = missing[index] ? double.NaN : (dates ? Seconds(cell) : NumberCells.Parse(cell)) ?? throw cells.Error(
                index,
                $"expected {(cell == first ? "a number or a date such as 2024-03-31 or 2024-03-31 14:05:00" : $"a time like the first, {Wording.Quote(first!)}")}, "
                + $"found {Wording.Quote(cell)}.");
        }

        return cells.As(dates ? ColumnKind.Date : ColumnKind.Number, times, missing);
    }

    private static double? Seconds(string cell) =>
        DateTimeOffset.TryParseExact(cell, Formats, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var time)
            ? (time - DateTimeOffset.UnixEpoch).TotalSeconds
            : null;
}
