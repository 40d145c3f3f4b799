using Ehmfm.Core;

namespace Ehmfm;

/// <summary>Repeated measures of some subjects, sorted by subject and then time. It is immutable.</summary>
public sealed class Panel
{
    internal Panel(PanelColumns columns, Occasions occasions, double[] values, CovariateColumn[] covariates, IReadOnlyList<string> warnings)
    {
        Columns = columns;
        Occasions = occasions;
        Values = values;
        Covariates = covariates;
        Warnings = warnings;
    }

    /// <summary>The columns that the panel was made from.</summary>
    public PanelColumns Columns { get; }

    /// <summary>What messages call the table that it was made from.</summary>
    public string Source => Occasions.Source;

    /// <summary>The number of subjects.</summary>
    public int SubjectCount => Occasions.Ids.Length;

    /// <summary>The number of rows, whether or not anything was observed in them.</summary>
    public int RowCount => Occasions.RowCount;

    /// <summary>What was odd about the table, or may have been misread.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>What was understood about the table without being said, such as the order of day and month.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    internal Occasions Occasions { get; }

    /// <summary>The features, row by row, with NaN in missing cells.</summary>
    internal double[] Values { get; }

    internal CovariateColumn[] Covariates { get; }

    /// <summary>Makes a panel from a long table whose rows may be in any order.</summary>
    /// <exception cref="InputException">A column is absent or of the wrong kind, or a row has no id or time.</exception>
    public static Panel From(ITable table, PanelColumns columns)
    {
        ArgumentNullException.ThrowIfNull(table);
        ArgumentNullException.ThrowIfNull(columns);
        return PanelAssembly.Assemble(table, columns);
    }

    internal Panel WithCovariates(CovariateColumn[] covariates) => new(Columns, Occasions, Values, covariates, Warnings);

    internal Panel WithSubjects(int[] subjects)
    {
        int[] rows = [.. subjects.SelectMany(Occasions.RowsOf)];
        var width = Columns.Features.Length;
        var values = new double[rows.Length * width];
        for (var row = 0; row < rows.Length; row++)
        {
            Array.Copy(Values, rows[row] * width, values, row * width, width);
        }

        CovariateColumn[] covariates = [.. Covariates.Select(column => column with { Values = Array.ConvertAll(rows, row => column.Values[row]) })];
        return new Panel(Columns, Occasions.Select(subjects, rows), values, covariates, Warnings);
    }

    /// <summary>The rows with at least one observed feature.</summary>
    internal int CountObservedRows()
    {
        var width = Columns.Features.Length;
        return Enumerable.Range(0, RowCount).Count(row => Values.AsSpan(row * width, width).ContainsAnyExcept(double.NaN));
    }

    internal Sequences ToSequences(Design design, TimeUnit unit) =>
        new(Columns.Features.Length, design.Terms.Length, Occasions.Starts, Values, design.Encode(this), Occasions.Gaps(unit));
}
