using System.Data.Common;
using Microsoft.Data.Analysis;

namespace Ehmfm.Data;

/// <summary>
/// Reads a long table, with a row for each subject and occasion in any order: delimited text in any locale, a workbook or Parquet,
/// gzipped or not. What is ambiguous is refused, with the option that settles it. Features may be named by ranges such as
/// <c>Q1..Q18</c> and patterns such as <c>hrv_*</c>; the panel's <see cref="Panel.Columns"/> has what they selected.
/// </summary>
public static class PanelReader
{
    /// <summary>Reads a file, a folder of files, or standard input if the path is <c>-</c>.</summary>
    /// <exception cref="InputException">The file or a column is absent, or a cell is not what its column needs.</exception>
    public static Panel Read(string path, PanelColumns columns, CancellationToken cancellation = default) => Read([path], columns, new ReadOptions(), cancellation);

    /// <summary>Reads files and folders as one table. Each file may have its own format and order of columns.</summary>
    /// <exception cref="InputException">A file or a column is absent, or a cell is not what its column needs.</exception>
    public static Panel Read(IReadOnlyList<string> paths, PanelColumns columns, ReadOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(paths);
        ArgumentNullException.ThrowIfNull(options);
        return Read(paths, columns, options, (path, fit) => TableFile.Open(path, options, fit), cancellation);
    }

    /// <summary>Reads delimited text.</summary>
    /// <param name="text">The table. It is left open.</param>
    /// <param name="name">What messages call the table.</param>
    /// <param name="columns">The columns to read. Others are passed over.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">A column is absent, or a cell is not what its column needs.</exception>
    public static Panel Read(TextReader text, string name, PanelColumns columns, CancellationToken cancellation = default) =>
        Read(text, name, columns, new ReadOptions(), cancellation);

    /// <summary>Reads delimited text, with options. The text is left open.</summary>
    /// <exception cref="InputException">A column is absent, or a cell is not what its column needs.</exception>
    public static Panel Read(TextReader text, string name, PanelColumns columns, ReadOptions options, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(options);
        return Read(fit => new DelimitedRows(text, name, fit), columns, options, cancellation);
    }

    /// <summary>Reads the rows of a query, or of any other data reader. It is left open.</summary>
    /// <exception cref="InputException">A column is absent, or a cell is not what its column needs.</exception>
    public static Panel Read(DbDataReader reader, PanelColumns columns, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(reader);
        return Read(_ => RecordRows.Of(reader), columns, options ?? new ReadOptions(), cancellation);
    }

    /// <summary>Reads a data frame.</summary>
    /// <exception cref="InputException">A column is absent, or a cell is not what its column needs.</exception>
    public static Panel Read(DataFrame frame, PanelColumns columns, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(frame);
        return Read(_ => RecordRows.Of(frame), columns, options ?? new ReadOptions(), cancellation);
    }

    internal static Panel Read(IReadOnlyList<string> paths, PanelColumns columns, ReadOptions options, Func<string, HeaderFit, TableRows> open, CancellationToken cancellation)
    {
        var fit = Fit(columns, options);
        var files = TablePaths.Expand(paths, options.Join);
        var whole = files.Count == 1 ? null : TablePaths.NameOf(paths);
        var (cells, strangers) = ((PanelCells?)null, new List<string>());
        foreach (var (index, (path, isFound)) in files.Index())
        {
            // A folder may also hold notes or a table of subjects. If it holds nothing else, its last file gives the error.
            var mayPass = isFound && (cells is not null || index < files.Count - 1);
            using var rows = mayPass && new FileInfo(path).Length == 0 ? null : open(path, fit);
            if (rows is null || (mayPass && IsStranger(rows, columns)))
            {
                strangers.Add(Path.GetFileName(path));
                continue;
            }

            cells ??= new PanelCells(rows, whole, columns, options);
            cells.Add(rows, TablePaths.Stem(path), cancellation);
        }

        if (strangers.Count > 0)
        {
            cells!.Warn($"Passed over {Wording.Count(strangers.Count, "file")} without the named columns: {Wording.List(strangers)}.");
        }

        return cells!.ToPanel(cancellation);
    }

    private static Panel Read(Func<HeaderFit, TableRows> open, PanelColumns columns, ReadOptions options, CancellationToken cancellation)
    {
        using var rows = open(Fit(columns, options));
        var cells = new PanelCells(rows, null, columns, options);
        cells.Add(rows, rows.Name, cancellation);
        return cells.ToPanel(cancellation);
    }

    private static HeaderFit Fit(PanelColumns columns, ReadOptions options)
    {
        ArgumentNullException.ThrowIfNull(columns);
        columns.Validate();
        return options is { Join: null, JoinId: not null }
            ? throw new InputException("--join-id names a column of the joined table, but there is no --join.")
            : PanelCells.Fit(columns, options);
    }

    private static bool IsStranger(TableRows rows, PanelColumns columns)
    {
        var names = new ColumnNames(rows.Header);
        return columns.Features.IsEmpty ? columns.Time is not null && !names.Covers(columns.Time) : !columns.Features.Any(names.Covers);
    }
}
