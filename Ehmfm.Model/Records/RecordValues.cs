namespace Ehmfm;

/// <summary>Hands records to the parts of the library that know nothing of them.</summary>
internal static class RecordValues
{
    /// <summary>The most terms to keep on the stack at once.</summary>
    private const int StackTerms = 4096;

    /// <summary>Writes each record's transition matrix, a batch of them at a time.</summary>
    public static void WriteMatrices<T>(MatrixPool pool, int states, ReadOnlySpan<T> covariates, double gap, Span<double> matrices)
        where T : ICovariates<T>
    {
        var (terms, square) = (T.Schema.Design.Terms.Length, states * states);
        Require.NotNegative(gap, "The gap");
        ArgumentOutOfRangeException.ThrowIfLessThan(matrices.Length, (long)covariates.Length * square);
        var batch = Math.Clamp(Math.Min(covariates.Length, StackTerms / terms), 1, MatrixPool.Rows);
        var rows = terms <= StackTerms ? stackalloc double[batch * terms] : new double[terms];
        for (var first = 0; first < covariates.Length; first += batch)
        {
            var count = Math.Min(batch, covariates.Length - first);
            for (var row = 0; row < count; row++)
            {
                T.WriteRow(covariates[first + row], rows.Slice(row * terms, terms));
            }

            pool.Write(rows[..(count * terms)], gap, matrices.Slice(first * square, count * square));
        }
    }

    /// <summary>Writes each covariate's number or level, in the order of the design's, and NaN where it is null.</summary>
    public static void Write<T>(T covariates, Span<CovariateValue> values)
        where T : ICovariates<T>
    {
        var members = T.Schema.Covariates;
        Span<double> numbers = stackalloc double[members.Length];
        T.WriteValues(covariates, numbers);
        for (var member = 0; member < members.Length; member++)
        {
            values[member] = members[member].Levels.IsEmpty || double.IsNaN(numbers[member]) ? (CovariateValue)numbers[member] : members[member].Levels[(int)numbers[member]];
        }
    }

    /// <summary>The covariates that are not null, by the names of their columns.</summary>
    public static Dictionary<string, CovariateValue> Named<T>(T covariates)
        where T : ICovariates<T>
    {
        var values = new CovariateValue[T.Schema.Covariates.Length];
        Write(covariates, values);
        return T.Schema.Covariates.Zip(values).Where(pair => pair.Second.Level is not null || !double.IsNaN(pair.Second.Number))
            .ToDictionary(pair => pair.First.Column, pair => pair.Second);
    }
}
