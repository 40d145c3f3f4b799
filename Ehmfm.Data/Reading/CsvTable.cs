using nietras.SeparatedValues;

namespace Ehmfm.Data;

/// <summary>The columns of a CSV file that a panel needs. Features go straight to numbers, so their text is never kept.</summary>
internal sealed record CsvTable(string Name, int RowCount, IReadOnlyList<IColumn> Columns, IReadOnlyList<string> Warnings, Func<int, string> Locate) : ITable
{
    public static CsvTable Read(TextReader text, string name, PanelColumns wanted, CancellationToken cancellation)
    {
        try
        {
            using var reader = new SepReaderOptions { HasHeader = false, DisableColCountCheck = true }.From(text, leaveOpen: true);
            return Read(reader, name, wanted, cancellation);
        }
        catch (NotSupportedException cause)
        {
            throw new InputException($"{name}: a row is too long to read. Look for a quotation mark that is never closed.", cause);
        }
    }

    private static CsvTable Read(SepReader reader, string name, PanelColumns wanted, CancellationToken cancellation)
    {
        var header = Header.Read(reader, name);
        var missing = new MissingCodes(wanted.MissingCodes);
        var lines = new List<int>();
        var place = new Place(name, LineOf(lines));
        string[] keys = wanted.Time is null ? [wanted.Id] : [wanted.Id, wanted.Time];
        (int Index, TextCells Cells)[] texts = [.. keys.Union(wanted.Covariates).Select(column => (header.IndexOf(column), new TextCells(column, place)))];
        (int Index, NumberCells Cells)[] features = [.. wanted.Features.Select(column => (header.IndexOf(column), new NumberCells(column, place, missing)))];
        foreach (var row in reader)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Header.IsBlank(row, 0))
            {
                continue;
            }

            header.CheckWidth(row);
            lines.Add(row.LineNumberFrom);
            foreach (var (index, cells) in texts)
            {
                cells.Add(QuotedCells.Content(row[index].Span));
            }

            foreach (var (index, cells) in features)
            {
                cells.Add(QuotedCells.Content(row[index].Span));
            }
        }

        var columns = texts.Select(text => text.Cells).Select(cells =>
            cells.Name == wanted.Id && !wanted.Covariates.Contains(cells.Name) ? cells
            : cells.Name == wanted.Time ? TimeCells.From(cells, missing)
            : CovariateCells.From(cells, wanted.CovariateKinds.TryGetValue(cells.Name, out var kind) ? kind : null, missing));
        return new CsvTable(name, lines.Count, [.. columns, .. features.Select(feature => feature.Cells)], header.Warnings, place.Locate);
    }

    // A method of its own, so that the closure does not keep the cells alive.
    private static Func<int, string> LineOf(List<int> lines) => row => $"line {lines[row]}";
}
