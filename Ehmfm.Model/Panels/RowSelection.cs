namespace Ehmfm;

/// <summary>A time on a panel's own scale: a number, or if its times are dates a moment or a reading of the clock. Each converts to it.</summary>
public readonly record struct TimePoint
{
    private readonly bool isReading;

    private TimePoint(double value, bool isDate, bool isReading = false) => (Value, IsDate, this.isReading) = (Require.Finite(value, "A time"), isDate, isReading);

    /// <summary>The number, or the seconds since 1970.</summary>
    private double Value { get; }

    internal bool IsDate { get; }

    /// <summary>A number.</summary>
    public static implicit operator TimePoint(double number) => new(number, isDate: false);

    /// <summary>A moment. A table's times without an offset count as UTC.</summary>
    public static implicit operator TimePoint(DateTimeOffset moment) => new((moment - DateTimeOffset.UnixEpoch).TotalSeconds, isDate: true);

    /// <summary>A date and time as the table writes them, whatever offset follows. One of kind <see cref="DateTimeKind.Utc"/> is a moment instead.</summary>
    public static implicit operator TimePoint(DateTime reading) => new((reading - DateTime.UnixEpoch).TotalSeconds, isDate: true, reading.Kind != DateTimeKind.Utc);

    /// <summary>How long after this point a row lies.</summary>
    internal double TimeTo(Occasions occasions, int row) => (isReading ? occasions.Clock(row) : occasions.Times[row]) - Value;
}

/// <summary>
/// Which rows of a panel to fit, chosen in the order of these properties. Spans are in the panel's unit of time.
/// A model does not keep the choice: it is applied to every row that it is given.
/// </summary>
public sealed record RowSelection
{
    /// <summary>The earliest time that is kept.</summary>
    public TimePoint? From { get; init; }

    /// <summary>The latest time that is kept.</summary>
    public TimePoint? Until { get; init; }

    /// <summary>Keep the rows that are less than this long after their subject's first row in the table.</summary>
    public double? First { get; init => field = value is { } span ? Require.Positive(span, "The span to keep") : null; }

    /// <summary>Keep of each subject the unbroken run of rows this far apart that has most data, so that a discrete model suits them.</summary>
    public double? Every { get; init => field = value is { } step ? Require.Positive(step, "The even step") : null; }

    /// <summary>Leave out the subjects that have fewer rows with data.</summary>
    public int? MinRows { get; init => field = value is { } rows ? Require.AtLeast(rows, 1, "The least number of rows") : null; }
}
