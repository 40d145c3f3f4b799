using Ehmfm.Schemas;

namespace Ehmfm;

/// <summary>A panel whose covariates are those of a record. It is immutable.</summary>
/// <typeparam name="T">The record of covariates.</typeparam>
public sealed class Panel<T>
    where T : ICovariates<T>
{
    /// <summary>Makes a panel from a long table whose rows may be in any order.</summary>
    /// <param name="table">It has a column for each member of the record that is neither computed nor ignored.</param>
    /// <param name="columns">The id, time and features. The record gives the covariates.</param>
    /// <exception cref="InputException">A column is absent, or a cell does not suit its member.</exception>
    public Panel(ITable table, PanelColumns columns)
        : this(Panel.From(table, RecordBinding.Stored(T.Schema, columns)))
    {
    }

    /// <summary>Makes a panel from rows in any order.</summary>
    /// <param name="rows">At least one.</param>
    /// <param name="columns">What to call the id, time and features, such as a model's <c>Columns</c>.</param>
    /// <exception cref="InputException">A row has another number of features, or a covariate that is not usable.</exception>
    public Panel(IEnumerable<Observation<T>> rows, PanelColumns columns)
    {
        ArgumentNullException.ThrowIfNull(rows);
        columns = RecordBinding.Columns(T.Schema, columns, T.Schema.Covariates);
        Untyped = Panel.From(Table([.. rows], columns), columns);
    }

    internal Panel(Panel stored) => Untyped = RecordBinding.Bind<T>(stored);

    private Panel(Panel<T> whole, RowSelection selection) => Untyped = whole.Untyped.Subset(selection);

    /// <summary>The same rows, for any method that takes a plain panel. A fit of them still has the record's terms, and runs its code.</summary>
    public Panel Untyped { get; }

    /// <summary>The number of subjects.</summary>
    public int SubjectCount => Untyped.SubjectCount;

    /// <summary>The number of rows, whether or not anything was observed in them.</summary>
    public int RowCount => Untyped.RowCount;

    /// <inheritdoc cref="Panel.Subset"/>
    public Panel<T> Subset(RowSelection selection) => new(this, selection);

    private static MemoryTable Table(Observation<T>[] rows, PanelColumns names)
    {
        const string Name = "observations";
        Require.AtLeast(rows.Length, 1, "The number of observations");
        var members = T.Schema.Covariates;
        var values = new double[rows.Length * members.Length];
        foreach (var (row, observation) in rows.Index())
        {
            try
            {
                Write(observation, names, values.AsSpan(row * members.Length, members.Length));
            }
            catch (InputException cause)
            {
                throw new InputException($"{Name}, row {row + 1}: {cause.Message}", cause);
            }
        }

        // The covariates come first: where the time or the id is also one of them, the record's value stands.
        List<IColumn> columns = [.. members.Select((member, index) => member.Levels.IsEmpty
            ? MemoryTable.Numbers(member.Column, row => values[(row * members.Length) + index])
            : MemoryTable.Labels(member.Column, row => values[(row * members.Length) + index] is >= 0 and var level ? member.Levels[(int)level] : null))];
        columns.Add(MemoryTable.Labels(names.Id, row => rows[row].Id));
        columns.AddRange(names.Time is null ? [] : [MemoryTable.Numbers(names.Time, row => rows[row].Time)]);
        columns.AddRange(names.Features.Select((name, feature) => MemoryTable.Numbers(name, row => rows[row].Features[feature])));
        return new MemoryTable(Name, rows.Length, columns);
    }

    private static void Write(Observation<T> observation, PanelColumns names, Span<double> values)
    {
        var features = observation.Features.AsSpan().Length;
        if (features != names.Features.Length)
        {
            throw new InputException($"expected {Wording.Count(names.Features.Length, "feature")} ({Wording.List(names.Features)}), found {features}.");
        }

        T.WriteValues(observation.Covariates, values);
        for (var member = 0; member < values.Length; member++)
        {
            RecordBinding.Usable(T.Schema, member, values[member]);
        }
    }
}
