namespace Ehmfm;

/// <summary>How a time column is written, for a column whose cells do not settle it.</summary>
public enum TimeFormat
{
    /// <summary>Dates such as 31/03/2024 have the day first.</summary>
    Dmy,

    /// <summary>Dates such as 03/31/2024 have the month first.</summary>
    Mdy,

    /// <summary>Dates such as 24-03-31 have the year first.</summary>
    Ymd,

    /// <summary>Numbers are plain numbers, even if they look like Unix times or like 20240331.</summary>
    Number,

    /// <summary>Numbers are seconds since 1970.</summary>
    UnixSeconds,

    /// <summary>Numbers are milliseconds since 1970.</summary>
    UnixMilliseconds,
}
