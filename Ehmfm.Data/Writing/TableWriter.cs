using nietras.SeparatedValues;

namespace Ehmfm.Data;

/// <summary>Writes tables as CSV with commas and decimal points, in every locale. Numbers read back exactly.</summary>
public static class TableWriter
{
    /// <summary>Writes the header and every row. A missing cell is empty. The writer is left open.</summary>
    public static void Write(ITable table, TextWriter output, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(table);
        IColumn[] columns = [.. table.Columns];
        string[] names = [.. columns.Select(column => column.Name)];
        using var writer = new SepWriterOptions(Sep.New(',')) { Escape = true }.To(output, leaveOpen: true);
        writer.Header.Add(names);
        for (var index = 0; index < table.RowCount; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            using var row = writer.NewRow(CancellationToken.None);
            for (var column = 0; column < columns.Length; column++)
            {
                row[column].Set(columns[column].Text(index));
            }
        }
    }
}
