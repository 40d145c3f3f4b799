namespace Ehmfm.Data;

/// <summary>Where a table's cells came from. Every complaint about a cell is worded here.</summary>
internal sealed record Place(string Table, Func<int, string> Locate)
{
    public InputException Error(int row, string column, string cause) => new($"{Table}, {Locate(row)}, column {Wording.Quote(column)}: {cause}");

    public InputException Unexpected(int row, string column, string expected, string found, string advice = "") => Error(
        row,
        column,
        $"expected {expected}, found {Wording.Quote(found)}. If it marks a missing value, add --missing {Wording.Quote(found)}.{advice}");
}
