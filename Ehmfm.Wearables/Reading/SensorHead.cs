using Ehmfm.Data;

namespace Ehmfm.Wearables;

/// <summary>What most of a column's first cells are.</summary>
internal enum CellKind
{
    Other,
    Number,
    Date,
    TimeOfDay,
    DateAndTime,
}

/// <summary>The first rows of a sensor file, which settle what its columns are.</summary>
internal sealed class SensorHead
{
    private const int Length = 200;

    private readonly List<string[]> rows = [];
    private readonly CellKind?[] kinds;
    private readonly TimeParser parser = new();

    public SensorHead(SensorSource source, FeatureOptions options)
    {
        // Actiware in German writes kZ, "keine Zahl".
        Missing = new MissingCodes([.. options.MissingCodes, "kZ"]);
        using var table = Table = source.Open();
        while (rows.Count < Length && table.Next())
        {
            rows.Add([.. Enumerable.Range(0, table.Header.Length).Select(column => table[column].ToString())]);
        }

        kinds = new CellKind?[table.Header.Length];
        if (rows.Count == 0)
        {
            throw new InputException($"{table.Name} has no rows of data.");
        }
    }

    /// <summary>The table's name, header and titles. Its rows are closed.</summary>
    public TableRows Table { get; }

    public MissingCodes Missing { get; }

    public string[] Names => Table.Header;

    public IEnumerable<int> Columns => Enumerable.Range(0, Names.Length);

    public IEnumerable<string> Cells(int column) => rows.Select(row => row[column]).Where(cell => !Missing.Contains(cell));

    public double[] Numbers(int column) => [.. Cells(column).Select(cell => WrittenNumber.Parse(cell)?.Value).OfType<double>()];

    public CellKind Kind(int column) => kinds[column] ??= Cells(column).Take(25).CountBy(cell => Kind(cell, Names[column])).OrderBy(kind => -kind.Value).FirstOrDefault().Key;

    /// <summary>The column that an option names.</summary>
    public int Named(string name) => new ColumnNames(Names).IndexOf(name, Table);

    private CellKind Kind(string cell, string name)
    {
        // 20240331 and 20240331140500 are numbers too.
        var compact = cell.Length is 8 or 14 && cell[..2] is "19" or "20" && (cell.Length == 14 || SensorNames.Find([name], SensorNames.Dates) == 0);
        var time = compact || WrittenNumber.Parse(cell) is null ? parser.Parse(cell) : null;
        return time switch
        {
            { Date: null } => CellKind.TimeOfDay,
            { Clock: 0 } when !cell.Contains(':', StringComparison.Ordinal) => CellKind.Date,
            not null => CellKind.DateAndTime,
            _ => WrittenNumber.Parse(cell) is null ? CellKind.Other : CellKind.Number,
        };
    }
}
