using System.Collections.Immutable;
using System.Text.Json;
using Ehmfm.Core;

namespace Ehmfm;

/// <summary>Everything that a model file holds.</summary>
internal sealed record ModelDefinition
{
    public required TransitionKind Transitions { get; init; }

    public required string Id { get; init; }

    public required string? Time { get; init; }

    public required ImmutableArray<string> Features { get; init; }

    public required Design Design { get; init; }

    /// <summary>Null if the features are taken as they are.</summary>
    public FeatureTransforms? Transforms { get; init; }

    /// <summary>In the user's units, after any <see cref="Transforms"/>.</summary>
    public required Parameters Parameters { get; init; }

    /// <summary>Which loadings, [feature, factor], are free in every state. Null if all are; otherwise they are never rotated.</summary>
    public bool[,]? Pattern { get; init; }

    public ImmutableArray<string> MissingCodes { get; init; } = [];

    /// <summary>Null unless the user said how the times are written.</summary>
    public TimeFormat? TimeFormat { get; init; }

    /// <summary>Null if the times were not dates.</summary>
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>The spacing that a discrete model was fitted at.</summary>
    public double? Step { get; init; }

    /// <summary>The account of the fit. It is kept as it came, since it may have keys that this version does not know.</summary>
    public JsonElement? Fit { get; init; }

    public Chain Chain => ChainModule.complete(Parameters.Initial.Length);

    public IDynamics Dynamics => Design.Compiled?.Dynamics(Transitions) ?? Bridge.To(Transitions);

    public PanelColumns Columns => new()
    {
        Id = Id,
        Time = Time,
        Features = Features,
        Covariates = Design.Covariates,
        CovariateKinds = Design.Covariates.ToImmutableDictionary(name => name, name => Design.IsText(name) ? ColumnKind.Text : ColumnKind.Number),
        MissingCodes = MissingCodes,
        TimeFormat = TimeFormat,
        Declared = Design.IsDeclared ? Design : null,
    };

    /// <summary>A move's coefficients, with states numbered from 0. Staying has zeros.</summary>
    public double[] Coefficients(int from, int to)
    {
        var terms = Design.Terms.Length;
        var move = Array.IndexOf(Chain.Moves, new Move(from, to));
        return move < 0 ? new double[terms] : Parameters.Coefficients[(move * terms)..((move + 1) * terms)];
    }
}
