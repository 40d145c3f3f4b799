using System.Text.RegularExpressions;

namespace Ehmfm.Generators;

/// <summary>Table readers take names and levels that differ only by case or spaces as the same, so a record must too.</summary>
internal static class Spelling
{
    /// <summary>A space between two digits counts.</summary>
    public static string Key(string text) => Regex.Replace(Regex.Replace(text, @"\s+", " "), "(?<![0-9]) | (?![0-9])", "").ToUpperInvariant();
}
