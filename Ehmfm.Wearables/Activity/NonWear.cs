namespace Ehmfm.Wearables;

/// <summary>Choi's rule for time not worn: a long run of zero counts, which an isolated knock does not end.</summary>
internal static class NonWear
{
    private const int LongestSpike = 2;
    private const int QuietAround = 30;

    /// <summary>Marks each run of at least <paramref name="leastMinutes"/> still minutes. 0 marks none.</summary>
    public static IEnumerable<Minute> Mark(IEnumerable<Minute> minutes, int leastMinutes)
    {
        const int Reach = QuietAround + LongestSpike - 1;
        return leastMinutes == 0
            ? minutes
            : Runs(Neighbourhood.Map(minutes, Reach, Reach, static (near, index) => near[index] with { Still = IsStill(near, index) }), leastMinutes);
    }

    private static bool IsZero(Minute minute) => minute.Counts == 0 && minute.Wear != Wear.Missing;

    /// <summary>A minute of zero, or one in a spike of at most two minutes with 30 of zero on each side.</summary>
    private static bool IsStill(ReadOnlySpan<Minute> near, int index)
    {
        if (near[index].Counts == 0)
        {
            return IsZero(near[index]);
        }

        var first = index > 0 && near[index - 1].Counts > 0 ? index - 1 : index;
        var end = first == index && index + 1 < near.Length && near[index + 1].Counts > 0 ? index + 2 : index + 1;
        if (first < QuietAround || end + QuietAround > near.Length)
        {
            return false;
        }

        for (var distance = 0; distance < QuietAround; distance++)
        {
            if (!IsZero(near[first - 1 - distance]) || !IsZero(near[end + distance]))
            {
                return false;
            }
        }

        return true;
    }

    private static IEnumerable<Minute> Runs(IEnumerable<Minute> minutes, int leastMinutes)
    {
        // Minutes wait only until their run ends or is long enough.
        var (waiting, length) = (new Queue<Minute>(), 0L);
        foreach (var minute in minutes)
        {
            waiting.Enqueue(minute);
            length = minute.Still ? length + 1 : 0;
            while ((length == 0 || length >= leastMinutes) && waiting.TryDequeue(out var settled))
            {
                yield return length == 0 ? settled : settled with { Wear = Wear.NotWorn };
            }
        }

        foreach (var minute in waiting)
        {
            yield return minute;
        }
    }
}
