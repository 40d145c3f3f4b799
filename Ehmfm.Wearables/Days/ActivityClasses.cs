using System.Collections.Immutable;

namespace Ehmfm.Wearables;

/// <summary>What the wearer was doing in each of a day's heart windows.</summary>
internal sealed class ActivityClasses
{
    /// <summary>The class of a window that is mostly missing or not worn.</summary>
    public const int Unknown = 3;

    public static readonly ImmutableArray<string> Names = ["sleep", "rest", "activity"];

    private const int Reach = HeartWindow.Seconds / HeartWindow.Step / 2;

    private readonly List<Minute> minutes;

    /// <summary>The class of the window whose middle is at each half minute of the day.</summary>
    private readonly int[] windows;
    private double latest = double.NegativeInfinity;

    /// <summary>A window takes the class that most of its time within the day has. A tie goes to the more active.</summary>
    public ActivityClasses(List<Minute> minutes, double activeCounts)
    {
        this.minutes = minutes;
        windows = new int[2 * minutes.Count];
        Span<int> votes = stackalloc int[Unknown + 1];
        for (var middle = 0; middle < windows.Length; middle++)
        {
            votes.Clear();
            for (var half = Math.Max(0, middle - Reach); half < Math.Min(windows.Length, middle + Reach); half++)
            {
                var minute = minutes[half / 2];
                votes[minute.Wear != Wear.Worn ? Unknown : minute.Asleep ? 0 : minute.Counts < activeCounts ? 1 : 2]++;
            }

            for (var kind = 1; kind < votes.Length; kind++)
            {
                windows[middle] = votes[kind] >= votes[windows[middle]] ? kind : windows[middle];
            }
        }
    }

    /// <summary>How many of the day's windows are of a class, with beats or without.</summary>
    public int Possible(int kind) => windows.AsSpan().Count(kind);

    /// <summary>
    /// The class of the day's next window. The streams meet by the wearer's clock, the one thing that two devices share.
    /// A reading that the windows have already passed is in the second run of a repeated hour.
    /// </summary>
    public int Next(HeartWindow window)
    {
        var (clock, again) = ((long)Math.Floor(window.Middle / 60) * 60, window.Middle <= latest);
        latest = Math.Max(latest, window.Middle);
        var index = minutes[^1].Clock - minutes[0].Clock == 60L * (minutes.Count - 1) ? (clock - minutes[0].Clock) / 60 : Search(clock, again);
        return index >= 0 && index < minutes.Count ? windows[(2 * index) + (window.Middle - clock >= HeartWindow.Step ? 1 : 0)] : Unknown;
    }

    private int Search(long clock, bool last) => last ? minutes.FindLastIndex(minute => minute.Clock == clock) : minutes.FindIndex(minute => minute.Clock == clock);
}
