namespace Ehmfm;

/// <summary>A column of timestamps that were written with offsets from UTC.</summary>
/// <param name="Moments">The timestamps.</param>
/// <param name="OffsetOf">The seconds that a row's clock is ahead of UTC.</param>
internal sealed record ZonedColumn(IColumn Moments, Func<int, int> OffsetOf) : IColumn
{
    public string Name => Moments.Name;

    public ColumnKind Kind => Moments.Kind;

    public double Number(int row) => Moments.Number(row);

    public string? Text(int row) => Moments.Text(row);
}
