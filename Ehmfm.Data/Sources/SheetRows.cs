using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace Ehmfm.Data;

/// <summary>The rows of the sheet of a workbook that has the wanted columns.</summary>
internal sealed class SheetRows : TypedRows
{
    private readonly string file;
    private readonly IExcelDataReader workbook;
    private readonly Sheet chosen;

    private SheetRows(IExcelDataReader workbook, string name, string? named, HeaderFit? fit)
        : base(name)
    {
        (this.workbook, file) = (workbook, name);
        var sheets = new List<Sheet>();
        do
        {
            sheets.Add(named is null || IsNamed(workbook.Name, named) ? Survey(sheets.Count, fit) : new Sheet(sheets.Count, workbook.Name, null, 0, 0));
        }
        while (workbook.NextResult());

        Sheets = [.. sheets.Select(sheet => sheet.Name)];
        chosen = sheets.Where(sheet => sheet.HeaderRow is not null).MaxBy(sheet => (sheet.Share, sheet.Share > 0 ? 0 : sheet.Cells)) ?? throw new InputException(
            named is null || Sheets.Any(sheet => IsNamed(sheet, named))
                ? $"{name}{(named is null ? "" : $", sheet {Wording.Quote(named)}")} is empty: it has no header and no rows."
                : $"{name} has no sheet {Wording.Quote(named)}. Its sheets are {Wording.List(Sheets)}.");
        Name = $"{name}, sheet {Wording.Quote(chosen.Name)}";
        if (sheets.Where(sheet => sheet != chosen && sheet.Share >= 1).Select(sheet => sheet.Name).ToList() is [_, ..] others)
        {
            Warnings.Add($"{Name} was read, but the named columns are also in {Wording.List(others)}. --sheet chooses another.");
        }

        ReadHeader();
    }

    public override string Format => $"workbook, sheet {Wording.Quote(chosen.Name)} of {Wording.List(Sheets)}, header in row {chosen.HeaderRow + 1}";

    public override string Advice => Sheets.Length > 1 ? $" The workbook's sheets are {Wording.List(Sheets)}." : "";

    private string[] Sheets { get; }

    public static TableRows Open(Stream content, string name, string? sheet, HeaderFit? fit) => TableFile.Parse(name, "an Excel workbook", () =>
    {
        if (content.ReadByte() == 'P')
        {
            using var archive = new ZipArchive(content, ZipArchiveMode.Read, leaveOpen: true);
            Limits.CheckUnpacked(archive.Entries.Sum(entry => (double)entry.Length), content.Length, name);
        }

        content.Position = 0;
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        return new SheetRows(ExcelReaderFactory.CreateReader(content), name, sheet, fit);
    });

    public override bool Next() => TableFile.Parse(file, "an Excel workbook", () =>
    {
        while (workbook.Read())
        {
            Line++;
            if (Enumerable.Range(0, Header.Length).Any(column => Value(column) is { } value && (value is not string text || !string.IsNullOrWhiteSpace(text))))
            {
                return true;
            }
        }

        return false;
    });

    public override void Dispose() => workbook.Dispose();

    // A time of day without a date lies on the day before Excel's calendar begins.
    protected override object? Value(int column) => workbook.GetValue(column) switch
    {
        DateTime { Year: < 1900 } clock => TimeOnly.FromDateTime(clock),
        var value => value,
    };

    private static bool IsNamed(string sheet, string named) => sheet.Trim().Equals(named.Trim(), StringComparison.OrdinalIgnoreCase);

    private string[] Cells() => [.. Enumerable.Range(0, workbook.FieldCount).Select(column => Text(Value(column)))];

    private Sheet Survey(int index, HeaderFit? fit)
    {
        Limits.CheckColumns(workbook.FieldCount, file);
        var (rows, best, most) = (new List<string[]>(), 0, 0.0);
        while (most < 1 && rows.Count <= Limits.TitleLines && workbook.Read())
        {
            // Formatting alone can widen a sheet, so empty cells at the end do not count.
            var cells = Cells();
            rows.Add(cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)]);
            var share = fit is null ? 0 : HeaderSearch.Share(rows[^1], fit);
            (best, most) = share > most ? (rows.Count - 1, share) : (best, most);
        }

        return new Sheet(index, workbook.Name, most > 0 ? best : HeaderSearch.ByShape(rows)?.Index, most, rows.Sum(row => row.Length));
    }

    private void ReadHeader()
    {
        workbook.Reset();
        for (var sheet = 0; sheet < chosen.Index; sheet++)
        {
            workbook.NextResult();
        }

        var titles = new List<string>();
        while (workbook.Read() && Line++ < chosen.HeaderRow)
        {
            titles.Add(string.Join(' ', Cells()).Trim());
        }

        var names = HeaderSearch.Names(Cells());
        (TitleLines, Header) = (titles, names[..(Array.FindLastIndex(names, name => name.Length > 0) + 1)]);
    }

    /// <summary>A sheet, with its likeliest header, the share of the wanted columns in that, and the cells that were looked at.</summary>
    private sealed record Sheet(int Index, string Name, int? HeaderRow, double Share, int Cells);
}
