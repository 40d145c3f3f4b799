using System.Globalization;

namespace Ehmfm.Tests;

/// <summary>
/// A simulated person who sleeps from 23:00 to 07:00, is active from 08:00 to 09:00 and 16:00 to 18:00, and otherwise rests.
/// Each has its own counts, mean interval and depth of breathing.
/// </summary>
internal static class Wearer
{
    public static readonly DateTime Start = new(2025, 5, 12);

    public static readonly (string Name, int Counts, double Interval, double Breathing)[] Classes = [("sleep", 10, 1050, 40), ("rest", 300, 850, 20), ("activity", 2500, 560, 6)];

    public static int ClassAt(double seconds) => (seconds / 3600 % 24) switch
    {
        < 7 or >= 23 => 0,
        (>= 8 and < 9) or (>= 16 and < 18) => 2,
        _ => 1,
    };

    /// <summary>Counts for each minute from <see cref="Start"/>.</summary>
    public static int[] Counts(int hours, int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, 60 * hours).Select(minute => (int)(Classes[ClassAt(60 * minute)].Counts * (0.6 + (0.8 * random.NextDouble()))))];
    }

    /// <summary>Intervals in whole milliseconds, with waves at 0.1 and 0.25 Hz, a little noise, and one premature beat in 500.</summary>
    public static int[] Intervals(int hours, int seed)
    {
        var (random, intervals) = (new Random(seed), new List<int>());
        for (var milliseconds = 0L; milliseconds < hours * 3_600_000L;)
        {
            var time = milliseconds / 1000.0;
            var (_, _, mean, breathing) = Classes[ClassAt(time)];
            var interval = mean + (20 * Math.Sin(2 * Math.PI * 0.1 * time)) + (breathing * Math.Sin(2 * Math.PI * 0.25 * time)) + (4 * (random.NextDouble() - 0.5));
            int[] next = random.Next(500) == 0 ? [(int)(0.65 * interval), (int)(1.35 * interval)] : [(int)Math.Round(interval)];
            intervals.AddRange(next);
            milliseconds += next.Sum();
        }

        return [.. intervals];
    }

    public static string Lines<T>(IEnumerable<T> lines) => string.Concat(lines.Select(line => string.Create(CultureInfo.InvariantCulture, $"{line}\n")));

    public static string Stamp(DateTime time, string format = "yyyy-MM-dd HH:mm:ss") => time.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>A table of counts, a row a minute.</summary>
    public static string CountTable<T>(IEnumerable<T> counts, DateTime? start = null) =>
        "timestamp,counts\n" + Lines(counts.Select((count, minute) => string.Create(CultureInfo.InvariantCulture, $"{Stamp((start ?? Start).AddMinutes(minute))},{count}")));

    /// <summary>Each interval with the time at which it ends.</summary>
    public static IEnumerable<(DateTime Time, int Interval)> Timed(IEnumerable<int> intervals, DateTime? start = null)
    {
        var time = start ?? Start;
        return [.. intervals.Select(interval => (time = time.AddTicks(interval * TimeSpan.TicksPerMillisecond), interval))];
    }

    public static string BeatTable(IEnumerable<(DateTime Time, int Interval)> beats, string format = "yyyy-MM-dd HH:mm:ss.fff") =>
        "time,rr\n" + Lines(beats.Select(beat => $"{Stamp(beat.Time, format)},{beat.Interval}"));
}
