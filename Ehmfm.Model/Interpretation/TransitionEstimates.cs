using System.Collections.Immutable;

namespace Ehmfm;

/// <summary>The probability of being in one state after a gap, given the state before it.</summary>
/// <param name="From">The state before.</param>
/// <param name="To">The state after.</param>
/// <param name="Probability">The probability.</param>
public sealed record MoveEstimate(int From, int To, Estimated Probability);

/// <summary>The time that a subject whose covariates stay the same spends in a state.</summary>
/// <param name="State">The state.</param>
/// <param name="Stay">The expected length of a visit, in the model's unit of time.</param>
/// <param name="LongRunShare">The share of time in the long run. Where that depends on the first state, as with two absorbing states, only the bootstrap gives an interval.</param>
public sealed record StateOccupancy(int State, Estimated Stay, Estimated LongRunShare);

/// <summary>The transition probabilities at one point of a curve.</summary>
/// <param name="Value">The value of the covariate that the curve runs over.</param>
/// <param name="Level">The value of the covariate that tells the curves apart, if there is one.</param>
/// <param name="Moves">Every pair of states.</param>
public sealed record CurvePoint(CovariateValue Value, CovariateValue? Level, ImmutableArray<MoveEstimate> Moves);
