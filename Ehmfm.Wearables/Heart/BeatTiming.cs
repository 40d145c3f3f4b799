namespace Ehmfm.Wearables;

/// <summary>Puts a recording's intervals in milliseconds and on the clock, and finds where beats are lost.</summary>
internal static class BeatTiming
{
    /// <summary>In seconds: a timestamp that is later than the intervals explain by more than this shows a lost beat.</summary>
    private const double Slack = 0.25;

    /// <summary>In seconds: timestamps that are closer cannot be those of two normal beats.</summary>
    private const double SameBeat = 0.1;

    public static IEnumerable<Beat> Beats(Recording recording, FeatureOptions options, Calendar calendar, Tally tally)
    {
        Sample[] head = [.. recording.Samples.Where(sample => sample.Value > 0).Take(Recording.HeadLength)];
        if (head.Length == 0)
        {
            throw recording.Refusal("there is no beat interval above 0.");
        }

        var typical = Summary.Median(head.Select(sample => sample.Value));
        var scale = Milliseconds(typical, options.IntervalUnit, recording);
        double[] steps = [.. head.Zip(head.Skip(1), (one, next) => next.Time - one.Time)];
        if (recording.Timing == Timing.None || (recording.Timing == Timing.Elapsed && steps.All(step => step == 1)))
        {
            // Times that go up by exactly one are the beats' numbers.
            return EndToEnd(recording, scale, calendar);
        }

        var usualStep = Summary.Median(steps.Where(step => step > 0));
        if (recording.Timing == Timing.Elapsed && usualStep / (typical * scale) is > 0.5 and < 2)
        {
            return Stamped(recording.Samples.Select(sample => calendar.Begin(sample with { Time = sample.Time / 1000 })), scale, tally);
        }

        // Times are coarse if they are whole seconds, or if a packet of different intervals shares each.
        var samples = recording.OnClock(calendar);
        var shared = head.Zip(head.Skip(1)).Count(pair => pair.First.Time == pair.Second.Time && pair.First.Value != pair.Second.Value);
        return shared > head.Length / 20 || head.All(sample => double.IsInteger(sample.Time))
            ? Coarse(samples, scale, usualStep > 1 && shared > head.Length / 2 ? usualStep : 1, tally)
            : Stamped(samples, scale, tally);
    }

    /// <summary>Refuses a recording whose times mostly contradict its intervals.</summary>
    public static void CheckRepeats(Recording recording, Tally tally)
    {
        if (tally.Conflicting > tally.Beats / 3)
        {
            throw recording.Refusal($"there are more beats than fit between the times: {Wording.Count(tally.Conflicting, "interval")} overlap others. "
                + "If these are several subjects, name their column with --id.");
        }
    }

    private static double Milliseconds(double typical, IntervalUnit? unit, Recording recording) => (unit, typical) switch
    {
        (IntervalUnit.Seconds, _) or (null, >= 0.2 and <= 3) => 1000,
        (IntervalUnit.Milliseconds, _) or (null, >= 200 and <= 3000) => 1,
        _ => throw recording.Refusal(
            $"the typical value, {Wording.Number(typical)}, is not a beat interval in seconds or in milliseconds. "
            + (typical is > 25 and < 200 ? "A pulse in beats a minute does not show the variation from beat to beat." : "Name the column with --intervals, or the unit with --interval-unit.")),
    };

    private static IEnumerable<Beat> EndToEnd(Recording recording, double scale, Calendar calendar)
    {
        var milliseconds = 0.0;
        foreach (var sample in recording.Samples)
        {
            var interval = sample.Value > 0 ? sample.Value * scale : 0;
            milliseconds += interval;
            var placed = calendar.Begin(new Sample(milliseconds / 1000, 0, interval));
            yield return Calendar.Holds(placed.Time)
                ? new Beat(placed.Time, placed.Offset, interval, Follows: true)
                : throw recording.Refusal($"an interval of {Wording.Number(sample.Value)} is too long to be a pause. If it marks a missing value, add it to --missing.");
        }
    }

    /// <summary>Each time is a beat's own: that at the start of its interval, or that at the end.</summary>
    private static IEnumerable<Beat> Stamped(IEnumerable<Sample> samples, double scale, Tally tally)
    {
        var last = new Beat(double.NaN, 0, 0, false);
        foreach (var sample in samples)
        {
            var (interval, step) = (sample.Value > 0 ? sample.Value * scale : 0, sample.Time - last.Time);
            if (step == 0 || (step < SameBeat && interval >= Artefacts.Shortest))
            {
                tally.Repeated++;
                tally.Conflicting += interval == last.Interval ? 0 : 1;
                continue;
            }

            var lost = step > (Math.Max(interval, last.Interval) / 1000) + Slack;
            tally.Gaps += lost ? 1 : 0;
            yield return last = new Beat(sample.Time, sample.Offset, interval, !lost);
        }
    }

    /// <summary>The intervals give the times, and the timestamps only move them on after a loss.</summary>
    private static IEnumerable<Beat> Coarse(IEnumerable<Sample> samples, double scale, double resolution, Tally tally)
    {
        var (time, last, dropped) = (double.NaN, default(Sample), false);
        foreach (var sample in samples)
        {
            var interval = sample.Value * scale is > 0 and <= Artefacts.Longest ? sample.Value * scale : 0;
            var late = sample.Time - (time + (interval / 1000));
            if (late < -resolution - 1)
            {
                tally.Repeated++;
                tally.Conflicting += sample.Value == last.Value ? 0 : 1;
                (last, dropped) = (sample, true);
                continue;
            }

            tally.Gaps += late > resolution + Slack ? 1 : 0;
            (time, last) = (late < 0 ? sample.Time - late : sample.Time, sample);
            yield return new Beat(time, sample.Offset, interval, late <= Slack && !dropped);
            dropped = false;
        }
    }
}
