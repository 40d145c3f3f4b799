using System.Text;

namespace Ehmfm.Data;

/// <summary>Reads a long CSV table, with a row for each subject and occasion in any order.</summary>
public static class PanelReader
{
    /// <summary>Reads a file in UTF-8, or in an encoding that a byte-order mark names.</summary>
    /// <exception cref="InputException">The file or a column is absent, or a cell is not what its column needs.</exception>
    public static Panel Read(string path, PanelColumns columns, CancellationToken cancellation = default)
    {
        using var file = InputFile.Open(path);
        using var reader = new StreamReader(file, Encoding.UTF8, detectEncodingFromByteOrderMarks: true, 1 << 16);
        return Read(reader, path, columns, cancellation);
    }

    /// <summary>Reads CSV text.</summary>
    /// <param name="text">The table. It is left open.</param>
    /// <param name="name">What messages call the table.</param>
    /// <param name="columns">The columns to read. Others are passed over.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">A column is absent, or a cell is not what its column needs.</exception>
    public static Panel Read(TextReader text, string name, PanelColumns columns, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(columns);
        columns.Validate();
        return Panel.From(CsvTable.Read(text, name, columns, cancellation), columns);
    }
}
