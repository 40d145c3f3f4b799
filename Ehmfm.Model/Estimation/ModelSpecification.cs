using System.Collections.Immutable;

namespace Ehmfm;

/// <summary>The shape of a model to fit.</summary>
public sealed record ModelSpecification
{
    /// <summary>The most states. Work grows with up to the sixth power of their number.</summary>
    internal const int MostStates = 30;

    /// <summary>A model with this many states, and this many factors in each.</summary>
    /// <param name="states">J. One state is plain factor analysis.</param>
    /// <param name="factors">K. With none, the features are independent within a state.</param>
    public ModelSpecification(int states, int factors)
    {
        States = states;
        Factors = factors;
    }

    /// <summary>The number of states, J.</summary>
    public int States { get; init => field = Require.Within(value, 1, MostStates, "The number of states"); }

    /// <summary>The number of factors in each state, K.</summary>
    public int Factors { get; init => field = Require.Within(value, 0, Limits.Factors, "The number of factors"); }

    /// <summary>How time enters the moves. By default, discrete if all gaps are equal and continuous if not.</summary>
    public TransitionKind? Transitions { get; init => field = value is { } kind ? Require.Defined(kind, "The kind of transitions") : null; }

    /// <summary>Which features may load on each factor. By default all may, and the factors are exploratory.</summary>
    public LoadingPattern? Pattern { get; init; }

    /// <summary>Finds the parameters of highest likelihood.</summary>
    /// <param name="panel">The rows to fit.</param>
    /// <param name="options">How to search; by default, <c>new FitOptions()</c>.</param>
    /// <param name="progress">Told how the search is going, one report at a time, from any of its threads.</param>
    /// <param name="cancellation">Stops the search.</param>
    /// <exception cref="InputException">This model cannot be estimated from this panel.</exception>
    public FitResult Fit(Panel panel, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        return Fitter.Fit(this, panel, options ?? new FitOptions(), progress, cancellation);
    }

    /// <summary>(J - 1) + Jp + J[pK - K(K - 1)/2] + p + J(J - 1)d.</summary>
    internal long CountParameters(ImmutableArray<string> features, long terms) =>
        States - 1 + (States * (features.Length + CountLoadings(features))) + features.Length + (States * (States - 1) * terms);

    /// <summary>One state's free loadings, less the rotations that leave its covariance alone.</summary>
    internal long CountLoadings(ImmutableArray<string> features) => Pattern is null
        ? ((long)features.Length * Factors) - (Factors * (Factors - 1L) / 2)
        : Core.Pattern.freeParameters(Pattern.ToMatrix(features));
}
