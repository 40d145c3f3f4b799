using System.Globalization;
using System.Text.RegularExpressions;
using Ehmfm.Data;

namespace Ehmfm.Wearables;

/// <summary>What the title lines of an ActiGraph or AWD export say about rows that have no times of their own.</summary>
/// <param name="Start">The device's clock at the first row, in seconds.</param>
/// <param name="Spacing">The seconds between rows.</param>
/// <param name="IsRaw">Whether the rows are acceleration in g, and not counts.</param>
internal sealed partial record DeviceHeader(double Start, double Spacing, bool IsRaw)
{
    public const int AwdLines = 7;

    /// <summary>A name, a date, a time, a code for the epoch, an age, a serial number and a sex.</summary>
    public static bool IsAwd(string[] lines)
    {
        var parser = new TimeParser();
        return lines.Length >= AwdLines && lines[3].Trim().Length is 1 or 2
            && parser.Parse(lines[1].Trim()) is { Date: not null, Clock: 0 } && parser.Parse(lines[2].Trim()) is { Date: null };
    }

    public static bool IsActiGraph(TableRows rows) => Banner(rows) is not null;

    public static bool IsExport(TableRows rows) =>
        rows is BareRows { Layout.IsAwd: true } || IsActiGraph(rows) || rows.TitleLines.Take(3).Any(line => line.Contains("Actiware", StringComparison.OrdinalIgnoreCase));

    /// <summary>The order of day, month and year that ActiLife's first line declares, as in "date format M/d/yyyy".</summary>
    public static TimeFormat? DateOrder(TableRows rows) => DateFormat().Match(Banner(rows) ?? "").Groups[1].Value switch
    {
        "d" => TimeFormat.Dmy,
        "M" => TimeFormat.Mdy,
        "y" => TimeFormat.Ymd,
        _ => null,
    };

    /// <summary>Null for a file of neither kind.</summary>
    public static DeviceHeader? Read(TableRows rows, FeatureOptions options)
    {
        var titles = rows.TitleLines;
        if (rows is BareRows { Layout.IsAwd: true })
        {
            var seconds = options.EpochSeconds ?? AwdEpoch(titles[3].Trim())
                ?? throw new InputException($"{rows.Name}, line 4: {Wording.Quote(titles[3].Trim())} is no known code for the length of an epoch. Give its seconds with --epoch.");
            return new DeviceHeader(Clock(rows, titles[1].Trim(), titles[2].Trim(), options.TimeFormat), seconds, IsRaw: false);
        }

        if (Banner(rows) is not { } banner)
        {
            return null;
        }

        // A spreadsheet pads the title lines with separators.
        char[] padding = [' ', '"', ',', ';', '\t'];
        string Field(string name) => titles.Select(line => line.Trim(padding)).FirstOrDefault(line => line.StartsWith(name, StringComparison.OrdinalIgnoreCase))?[name.Length..].Trim(padding)
            ?? throw new InputException($"{rows.Name} has no times, and its title lines lack {Wording.Quote(name)}. Export it again with timestamps.");

        var start = Clock(rows, Field("Start Date"), Field("Start Time"), options.TimeFormat ?? DateOrder(rows));
        var epoch = options.EpochSeconds ?? new TimeParser().Parse(Field("Epoch Period (hh:mm:ss)"))?.Clock ?? 0;
        var rate = options.SampleRate ?? (Hertz().Match(banner) is { Success: true } hertz ? int.Parse(hertz.Groups[1].ValueSpan, CultureInfo.InvariantCulture) : 0);
        return epoch > 0 ? new DeviceHeader(start, epoch, IsRaw: false)
            : rate >= 10 ? new DeviceHeader(start, 1 / rate, IsRaw: true)
            : throw new InputException($"{rows.Name}: the title lines give neither an epoch nor a rate. Give one with --epoch or --rate.");
    }

    private static string? Banner(TableRows rows) => rows.TitleLines.Take(3).FirstOrDefault(line => line.Contains("Created By ActiGraph", StringComparison.OrdinalIgnoreCase));

    private static double? AwdEpoch(string code) => code.ToUpperInvariant() switch
    {
        "81" => 2,
        "C1" => 5,
        "C2" => 10,
        "1" => 15,
        "2" => 30,
        "4" => 60,
        "8" => 120,
        "20" => 300,
        _ => null,
    };

    private static double Clock(TableRows rows, string date, string time, TimeFormat? order)
    {
        var start = new TimeParser().Parse($"{date} {time}");
        TimeFormat[] orders = order is { } given ? [given] : start is null ? [] : WrittenTime.Orders([start.Value]);
        return orders.Length == 1 && start?.LocalSeconds(orders[0]) is { } seconds && Calendar.Holds(seconds)
            ? seconds
            : throw new InputException($"{rows.Name}: the start, {Wording.Quote($"{date} {time}")}, "
                + (orders.Length > 1 ? "may have the day or the month first. Say which with --time-format dmy or mdy." : "is not a date and a time."));
    }

    [GeneratedRegex("date format ([dMy])")]
    private static partial Regex DateFormat();

    [GeneratedRegex(" at ([0-9]{1,4}) Hz")]
    private static partial Regex Hertz();
}
