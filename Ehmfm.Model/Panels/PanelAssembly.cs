namespace Ehmfm;

/// <summary>Sorts a table's rows into a panel.</summary>
internal static class PanelAssembly
{
    /// <summary>Beyond this, squares and sums of squares overflow.</summary>
    private const double LargestValue = 1e100;

    public static Panel Assemble(ITable table, PanelColumns names)
    {
        names.Validate();
        var id = Find(table, names.Id);
        var time = names.Time is null ? null : Find(table, names.Time);
        if (table.RowCount == 0)
        {
            throw new InputException($"{table.Name} has no rows below its header.");
        }

        if ((long)table.RowCount * names.Features.Length > Array.MaxLength)
        {
            throw new InputException($"{table.Name} has more feature cells than the {Array.MaxLength} that a panel can hold.");
        }

        var (ids, starts, rows) = GroupBySubject(table, id);
        var times = time is null ? Places(starts) : SortByTime(table, time, starts, rows);
        var labels = time is null ? null : Array.ConvertAll(rows, row => time.Text(row) ?? "");
        var occasions = new Occasions(table.Name, ids, starts, times, labels, time?.Kind == ColumnKind.Date, Through(rows, table.Locate));
        CovariateColumn[] covariates = [.. names.Covariates.Select(name => Covariate(table, name, names, rows))];
        return new Panel(names, occasions, Features(table, names, rows), covariates, [.. table.Warnings]);
    }

    // A method of its own, so that the closure does not keep the table alive.
    private static Func<int, string> Through(int[] rows, Func<int, string> locate) => row => locate(rows[row]);

    private static IColumn Find(ITable table, string name) =>
        table.Columns.FirstOrDefault(column => column.Name == name)
        ?? throw new InputException($"{table.Name} has no column {Wording.Quote(name)}. Its columns are {Wording.List(table.Columns.Select(column => column.Name))}.");

    private static InputException BadCell(ITable table, IColumn column, int row, string cause) =>
        new($"{table.Name}, {table.Locate(row)}, column {Wording.Quote(column.Name)}: {cause}");

    private static double Number(ITable table, IColumn column, int row)
    {
        var value = column.Number(row);
        return Math.Abs(value) > LargestValue
            ? throw BadCell(table, column, row, $"{Wording.Number(value)} is too large to compute with. Correct it, or mark it as missing.")
            : value;
    }

    private static IColumn Numeric(ITable table, IColumn column) =>
        column.Kind == ColumnKind.Text ? throw new InputException($"{table.Name}, column {Wording.Quote(column.Name)}: expected numbers, found text.") : column;

    /// <summary>The sorted ids, where each subject starts, and the table's rows in that order.</summary>
    private static (string[] Ids, int[] Starts, int[] Rows) GroupBySubject(ITable table, IColumn id)
    {
        var rowsOf = new Dictionary<string, List<int>>(StringComparer.Ordinal);
        for (var row = 0; row < table.RowCount; row++)
        {
            var subject = id.Text(row) ?? throw BadCell(table, id, row, "the id is missing. Fill it in, or remove the row.");
            if (!rowsOf.TryGetValue(subject, out var rows))
            {
                rowsOf[subject] = rows = [];
            }

            rows.Add(row);
        }

        var ids = SubjectOrder.Sort(rowsOf.Keys);
        var starts = new int[ids.Length + 1];
        var order = new int[table.RowCount];
        for (var subject = 0; subject < ids.Length; subject++)
        {
            rowsOf[ids[subject]].CopyTo(order, starts[subject]);
            starts[subject + 1] = starts[subject] + rowsOf[ids[subject]].Count;
        }

        return (ids, starts, order);
    }

    private static double[] Places(int[] starts) =>
        [.. starts.Zip(starts.Skip(1), (first, past) => past - first).SelectMany(length => Enumerable.Range(1, length)).Select(place => (double)place)];

    /// <summary>Sorts each subject's rows in place, keeping table order within a time, and gives their times.</summary>
    private static double[] SortByTime(ITable table, IColumn time, int[] starts, int[] rows)
    {
        Numeric(table, time);
        var times = new double[rows.Length];
        for (var row = 0; row < times.Length; row++)
        {
            times[row] = Number(table, time, row);
            if (double.IsNaN(times[row]))
            {
                throw BadCell(table, time, row, "the time is missing. Fill it in, or remove the row.");
            }
        }

        Comparison<int> byTime = (a, b) => times[a] == times[b] ? a.CompareTo(b) : times[a].CompareTo(times[b]);
        for (var subject = 0; subject + 1 < starts.Length; subject++)
        {
            rows.AsSpan(starts[subject]..starts[subject + 1]).Sort(byTime);
        }

        return Array.ConvertAll(rows, row => times[row]);
    }

    private static double[] Features(ITable table, PanelColumns names, int[] rows)
    {
        IColumn[] features = [.. names.Features.Select(name => Numeric(table, Find(table, name)))];
        var values = new double[rows.Length * features.Length];
        for (var row = 0; row < rows.Length; row++)
        {
            for (var f = 0; f < features.Length; f++)
            {
                values[(row * features.Length) + f] = Number(table, features[f], rows[row]);
            }
        }

        return values;
    }

    private static CovariateColumn Covariate(ITable table, string name, PanelColumns names, int[] rows)
    {
        var column = Find(table, name);
        if (names.CovariateKinds.GetValueOrDefault(name, column.Kind) != ColumnKind.Text)
        {
            Numeric(table, column);
            var unit = column.Kind == ColumnKind.Date ? TimeUnit.Day.Seconds : 1;
            return new CovariateColumn(name, Array.ConvertAll(rows, row => Number(table, column, row) / unit), null);
        }

        var labels = Array.ConvertAll(rows, column.Text);
        string[] levels = [.. labels.OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        var codes = Array.ConvertAll(labels, label => label is null ? double.NaN : Array.BinarySearch(levels, label, StringComparer.Ordinal));
        return new CovariateColumn(name, codes, levels);
    }
}
