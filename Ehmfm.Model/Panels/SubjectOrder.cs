using System.Globalization;

namespace Ehmfm;

/// <summary>The order of subjects: by value if every id is a number, and otherwise by character code.</summary>
internal static class SubjectOrder
{
    public static string[] Sort(IEnumerable<string> ids)
    {
        // Decimals tell apart whole numbers of up to 28 digits. Ids such as 007 and 7 tie, and keep their order as text.
        string[] byText = [.. ids.Order(StringComparer.Ordinal)];
        return byText.All(id => Value(id) is not null) ? [.. byText.OrderBy(Value)] : byText;
    }

    private static decimal? Value(string id) =>
        decimal.TryParse(id, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value : null;
}
