using OxyPlot;
using OxyPlot.Axes;

namespace Ehmfm.Reports;

/// <summary>A cell's text, and its colour's place from -1 to 1.</summary>
internal readonly record struct Cell(string Text, double Shade, bool Bold = false);

/// <summary>A matrix with its values written in: the loadings, the correlations and the selection grid.</summary>
internal sealed record HeatMap(string Title, IReadOnlyList<string> Rows, IReadOnlyList<string> Columns, Func<int, int, Cell> CellAt)
{
    public string? RowTitle { get; init; }

    public string? ColumnTitle { get; init; }

    /// <summary>A correlation or loading, in bold above 0.4.</summary>
    public static Cell Strength(double value) => new(double.IsNaN(value) ? "" : Format.Fixed(value, 2), value, Math.Abs(value) > 0.4);

    public Figure ToFigure(string name)
    {
        var cells = Rows.SelectMany((_, row) => Columns.Select((_, column) => (Row: row, Column: column, Cell: CellAt(row, column)))).ToList();
        var labels = Lettering.Labels(Rows);
        var cellWidth = 8 + cells.Select(entry => entry.Cell.Text).Concat(Columns).Append("−0.00").Max(text => Lettering.Width(text, 11, bold: true));
        var width = 36 + (RowTitle is null ? 0 : 24) + labels.Max(label => Lettering.Width(label)) + (Columns.Count * cellWidth);
        var chart = new Chart(Title, Math.Ceiling(Math.Max(290, width)));
        chart.Labels(AxisPosition.Top, Columns, ColumnTitle);
        chart.Labels(AxisPosition.Left, labels, RowTitle);
        chart.Draw((canvas, at) =>
        {
            foreach (var (row, column, cell) in cells.Where(entry => entry.Cell.Text.Length > 0))
            {
                var color = Palette.Signed(cell.Shade);
                canvas.DrawRectangle(new OxyRect(at(column - 0.5, row - 0.5), at(column + 0.5, row + 0.5)), color, Palette.Grid, 0.5, EdgeRenderingMode.Automatic);
                canvas.DrawText(
                    at(column, row), cell.Text, Palette.On(color), Lettering.Font, 11, cell.Bold ? FontWeights.Bold : FontWeights.Normal, 0, HorizontalAlignment.Center, VerticalAlignment.Middle);
            }
        });
        return chart.ToFigure(name, 62 + (ColumnTitle is null ? 0 : 22) + Math.Max(Rows.Count * 20, RowTitle is null ? 0 : 50));
    }
}
