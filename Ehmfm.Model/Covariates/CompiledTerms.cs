using System.Collections.Immutable;
using Ehmfm.Core;

namespace Ehmfm;

/// <summary>The code that was generated for a record's terms, with its types hidden.</summary>
internal abstract class CompiledTerms(ImmutableArray<Term> terms)
{
    public ImmutableArray<Term> Terms { get; } = terms;

    /// <summary>The engine, compiled for the record's transition model.</summary>
    public abstract IDynamics Dynamics(TransitionKind kind);

    /// <summary>One row of the design matrix, from each covariate's number or the index of its level.</summary>
    public abstract void WriteTerms(ReadOnlySpan<double> values, Span<double> row);
}
