namespace Ehmfm.Wearables;

/// <summary>Choi's rule for time not worn: a long run of zero counts, which an isolated knock does not end.</summary>
internal static class NonWear
{
    private const int LongestSpike = 2;
    private const int QuietAround = 30;

    /// <summary>A sleeper can be as quiet as a device's own noise, but not for this long.</summary>
    private const int LongerThanSleep = 12 * 60;

    /// <summary>
    /// Marks runs of zeros, and then far longer runs within the noise floor: some devices go on counting a few a minute on a table.
    /// </summary>
    public static IEnumerable<Minute> Mark(IEnumerable<Minute> minutes, FeatureOptions options) => options.NonWearMinutes == 0
        ? minutes
        : Mark(Mark(minutes, 0, options.NonWearMinutes), options.NoiseFloor, Math.Max(LongerThanSleep, options.NonWearMinutes));

    private static IEnumerable<Minute> Mark(IEnumerable<Minute> minutes, double floor, int leastMinutes)
    {
        const int Reach = QuietAround + LongestSpike - 1;
        return Runs(Neighbourhood.Map(minutes, Reach, Reach, (near, index) => near[index] with { Still = IsStill(near, index, floor) }), leastMinutes);
    }

    private static bool IsQuiet(Minute minute, double floor) => minute.Counts <= floor && minute.Wear != Wear.Missing;

    /// <summary>A quiet minute, or one in a spike of at most two minutes with 30 quiet ones on each side.</summary>
    private static bool IsStill(ReadOnlySpan<Minute> near, int index, double floor)
    {
        if (near[index].Counts <= floor)
        {
            return IsQuiet(near[index], floor);
        }

        var first = index > 0 && near[index - 1].Counts > floor ? index - 1 : index;
        var end = first == index && index + 1 < near.Length && near[index + 1].Counts > floor ? index + 2 : index + 1;
        if (first < QuietAround || end + QuietAround > near.Length)
        {
            return false;
        }

        for (var distance = 0; distance < QuietAround; distance++)
        {
            if (!IsQuiet(near[first - 1 - distance], floor) || !IsQuiet(near[end + distance], floor))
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
