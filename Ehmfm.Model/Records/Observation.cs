using System.Collections.Immutable;

namespace Ehmfm;

/// <summary>One row of a panel that is built in code.</summary>
/// <typeparam name="T">The record of covariates.</typeparam>
/// <param name="Id">The subject.</param>
/// <param name="Time">The time, in the model's unit. It is not used if the panel's columns have no time.</param>
/// <param name="Covariates">What governs the move into this row.</param>
/// <param name="Features">A number for each of the panel's features, or NaN where it is missing.</param>
public sealed record Observation<T>(string Id, double Time, T Covariates, ImmutableArray<double> Features)
    where T : ICovariates<T>;
