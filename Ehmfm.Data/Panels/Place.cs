namespace Ehmfm.Data;

/// <summary>Where a table's rows came from, and what there is to say about them. Every complaint about a cell is worded here.</summary>
/// <param name="table">What messages call the whole table.</param>
/// <param name="hasParts">Whether it is made of several files.</param>
internal sealed class Place(string table, bool hasParts)
{
    private readonly List<int> lines = [];
    private readonly List<(int FirstRow, string Name, string Prefix)> parts = [];

    public string Table => table;

    public int Rows => lines.Count;

    public List<string> Warnings { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>Each of several files, with its rows. A table of one file has none.</summary>
    public IEnumerable<(string Name, IEnumerable<int> Rows)> Files => !hasParts ? [] : parts.Select((part, index) =>
        (part.Name, Enumerable.Range(part.FirstRow, (index + 1 < parts.Count ? parts[index + 1].FirstRow : Rows) - part.FirstRow)));

    public void BeginPart(TableRows rows) => parts.Add((lines.Count, rows.Name, hasParts ? $"{rows.Name}, {rows.Unit}" : rows.Unit));

    public void AddRow(int line) => lines.Add(line);

    public string Locate(int row) => $"{parts.FindLast(part => part.FirstRow <= row).Prefix} {lines[row]}";

    /// <summary>Where a line of the file that is being read stands, although it is no row of the table.</summary>
    public string LocateLine(int line) => $"{parts[^1].Prefix} {line}";

    public InputException Error(string where, string column, string cause) => new($"{table}, {where}, column {Wording.Quote(column)}: {cause}");

    public InputException Error(int row, string column, string cause) => Error(Locate(row), column, cause);

    public InputException Unexpected(int row, string column, string expected, string found, string advice = "") =>
        Error(row, column, MissingCodes.Unexpected(expected, found) + advice + HeaderAdvice(row, found));

    /// <summary>Several words right below the header may be a question's text.</summary>
    private string HeaderAdvice(int row, string found) =>
        found.Count(char.IsWhiteSpace) > 1 && parts.Exists(part => part.FirstRow == row) ? " If the row is a second header, such as Qualtrics writes, remove it and any like it." : "";
}
