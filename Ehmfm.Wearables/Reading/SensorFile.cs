using Ehmfm.Data;

namespace Ehmfm.Wearables;

/// <summary>A sensor file that has been read to its end, with its subjects' samples put aside in a spool.</summary>
internal sealed class SensorFile : IDisposable
{
    private const double MostCounts = 1e12;

    private readonly Dictionary<string, Subject> subjects = new(StringComparer.Ordinal);
    private readonly Calendar calendar;
    private readonly SensorHead head;
    private readonly SensorColumns columns;
    private readonly SensorNumbers numbers;
    private readonly SensorTimes? times;
    private readonly DeviceHeader? device;
    private readonly Spool spool;

    private SensorFile(SensorSource source, SensorPath path, FeatureOptions options, Calendar calendar, CancellationToken cancellation)
    {
        (Name, this.calendar, head) = (source.Name, calendar, new SensorHead(source, options));
        columns = SensorColumns.Find(head, path.Heart, options);
        numbers = new SensorNumbers(source, head, columns, path.Heart, options.DecimalMark, Warnings);
        times = columns.Time < 0 ? null : new SensorTimes(source, head, columns, numbers, options.TimeFormat);
        device = times is null && !path.Heart ? DeviceHeader.Read(head.Table, options) : null;
        Timing = times?.Timing ?? (device is null ? Timing.None : Timing.Dated);

        // Hours of acceleration at a known rate need no sorting, so they go to the spool as counts.
        var (raw, name) = (columns.Values.Length == 3, SensorNames.Plain(head.Names[columns.Values[0]]));
        Signal = path.Heart ? Signal.Intervals
            : raw ? (device is { IsRaw: true } ? Signal.DerivedCounts : Signal.Acceleration)
            : name == SensorNames.ActiGraphAxis || (DeviceHeader.IsActiGraph(head.Table) && name is "1" or "activity") ? Signal.ActiGraphCounts
            : Signal.OtherCounts;
        var samples = Samples(source, path.Stem, cancellation);
        spool = new Spool(Signal == Signal.DerivedCounts ? Acceleration.Counts(samples, gravity: 1) : samples);
    }

    public string Name { get; }

    public Signal Signal { get; }

    public Timing Timing { get; }

    public IEnumerable<string> Ids => subjects.Keys;

    /// <summary>Sentences without their full stop.</summary>
    public List<string> Warnings { get; } = [];

    /// <exception cref="InputException">The file cannot be used.</exception>
    public static SensorFile Read(SensorPath path, FeatureOptions options, Calendar calendar, CancellationToken cancellation)
    {
        using var source = new SensorSource(path, options);
        try
        {
            return new SensorFile(source, path, options, calendar, cancellation);
        }
        catch (InputException failure) when (source.Renamed(failure.Message) != failure.Message)
        {
            throw new InputException(source.Renamed(failure.Message), failure);
        }
    }

    public (Spool Spool, int Subject) Part(string id) => (spool, subjects[id].Index);

    public long Unordered(string id) => subjects[id].Unordered;

    public void Dispose() => spool.Dispose();

    private IEnumerable<Sample> Samples(SensorSource source, string stem, CancellationToken cancellation)
    {
        using var rows = source.Open();
        var only = columns.Id < 0 ? subjects[stem] = new Subject(0, new DeviceClock(calendar)) : null;
        var (start, untimed) = (device is null ? 0 : calendar.Instant(device.Start), 0L);
        var unusedId = only is null ? -1 : SensorNames.Find(head.Names, SensorNames.Ids);
        var (firstId, severalIds) = (unusedId < 0 ? "" : head.Cells(unusedId).FirstOrDefault(), false);
        while (rows.Next())
        {
            cancellation.ThrowIfCancellationRequested();
            var subject = only ?? SubjectOf(rows);
            var sample = Values(rows, subject.Index);
            severalIds |= unusedId >= 0 && !rows[unusedId].IsEmpty && !rows[unusedId].SequenceEqual(firstId);
            if ((times is not null ? times.Place(rows, sample, subject.Clock)
                : device is not null ? calendar.At(start + (subject.Rows * device.Spacing), sample)
                : sample with { Time = subject.Rows }) is not { } placed)
            {
                untimed++;
                continue;
            }

            subject.Unordered += placed.Time < subject.LastTime ? 1 : 0;
            (subject.Rows, subject.LastTime) = (subject.Rows + 1, placed.Time);
            yield return placed;
        }

        Warnings.AddRange(rows.Warnings.Select(warning => source.Renamed(warning).TrimEnd('.')));
        Warn(rows is BareRows && !DeviceHeader.IsExport(rows) && rows.TitleLines.Any(line => BareLayout.IsRow(line) && !SensorNames.IsKnown(line)),
            $"The data are taken to begin on line {rows.TitleLines.Count + 1}, and what stands above as a title");
        Warn(untimed > 0, $"{Name} has {Wording.Count(untimed, "row")} with no time, which cannot be used");
        Warn(severalIds, $"A file is taken as one subject, but its column {Wording.Quote(unusedId < 0 ? "" : head.Names[unusedId])} has several values. If they are subjects, name it with --id");
        Warn(times?.AllUtc == true && calendar.Zone is null, "The times are in UTC, and so are the days. For the wearer's own days, give --time-zone");
        Warn(subjects.Values.Any(subject => subject.Clock.Guessed), "A jump of one hour on a Sunday night is taken as a daylight-saving change, which --time-zone would confirm");
        Warn(subjects.Values.Any(subject => subject.Clock.IgnoresChanges), "The times run straight through a clock change, so the device is taken to have missed it, and later times are corrected");
    }

    private void Warn(bool holds, string warning) => Warnings.AddRange(holds ? [warning] : []);

    private Subject SubjectOf(TableRows row)
    {
        var id = FormulaText.Unescape(row[columns.Id]);
        var known = subjects.GetAlternateLookup<ReadOnlySpan<char>>();
        return known.TryGetValue(id, out var subject) ? subject
            : id.IsEmpty ? throw row.Error($"the id in column {Wording.Quote(head.Names[columns.Id])} is empty. Every row needs one.")
            : known[id] = new Subject(subjects.Count, new DeviceClock(calendar));
    }

    private Sample Values(TableRows row, int subject)
    {
        var value = numbers.Read(row, columns.Values[0]);
        if (columns.Values is [_, var y, var z])
        {
            return new Sample(0, 0, value, (float)numbers.Read(row, y), (float)numbers.Read(row, z), subject);
        }

        return Signal != Signal.Intervals && value is < 0 or > MostCounts
            ? throw SensorNumbers.Unexpected(row, columns.Values[0], "a count, 0 or more")
            : new Sample(0, 0, columns.OffWrist >= 0 && row[columns.OffWrist] is "1" or "1.0" or "TRUE" or "True" or "true" ? Sample.OffWrist : value, Subject: subject);
    }

    private sealed record Subject(int Index, DeviceClock Clock)
    {
        public long Rows { get; set; }

        public long Unordered { get; set; }

        public double LastTime { get; set; } = double.NegativeInfinity;
    }
}
