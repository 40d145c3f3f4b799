namespace Ehmfm.Data;

/// <summary>A date, a time of day, or both, as they were written.</summary>
/// <param name="Date">The date, or null for a time of day alone.</param>
/// <param name="Clock">The seconds since midnight on the writer's clock.</param>
/// <param name="Offset">The seconds that this clock is ahead of UTC, or null if the cell does not say.</param>
internal readonly record struct WrittenTime(WrittenDate? Date, double Clock, int? Offset)
{
    private static readonly int Epoch = new DateOnly(1970, 1, 1).DayNumber;

    /// <summary>The seconds from the start of 1970 on the writer's clock, or null if there is no such date in this order.</summary>
    public double? LocalSeconds(TimeFormat order) => Date?.In(order) is { } day ? ((day.DayNumber - Epoch) * 86_400.0) + Clock : null;

    /// <summary>The seconds since 1970 in UTC. A time without an offset is taken as UTC, so the machine's zone never matters.</summary>
    public double? Seconds(TimeFormat order) => LocalSeconds(order) - (Offset ?? 0);

    /// <summary>The orders of day, month and year that suit all of a column's dates. Only one that is in doubt has several.</summary>
    public static TimeFormat[] Orders(IEnumerable<WrittenTime> times)
    {
        var dates = times.Select(time => time.Date).OfType<WrittenDate>().Where(date => date.Order is null).Distinct().ToList();

        // With two digits, the year may lead. It then changes less often than the day at the other end.
        var yearMayLead = dates.DistinctBy(date => date.First).Count() < dates.DistinctBy(date => date.Third).Count();
        TimeFormat[] orders = yearMayLead ? [TimeFormat.Dmy, TimeFormat.Mdy, TimeFormat.Ymd] : [TimeFormat.Dmy, TimeFormat.Mdy];
        orders = Array.FindAll(orders, order => dates.TrueForAll(date => date.In(order) is not null));
        return orders.Length > 1 && dates.TrueForAll(date => orders.All(order => date.In(order) == date.In(orders[0]))) ? orders[..1] : orders;
    }
}
