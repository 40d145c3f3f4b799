namespace Ehmfm;

/// <summary>What one unit of time is, where times are dates.</summary>
internal sealed record TimeUnit(string Name, double Seconds)
{
    public static TimeUnit Day { get; } = new("day", 86_400);

    public static IReadOnlyList<TimeUnit> All { get; } = [new("second", 1), new("minute", 60), new("hour", 3_600), Day, new("week", 604_800)];
}
