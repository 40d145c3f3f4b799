using System.Text.Json.Nodes;

namespace Ehmfm;

/// <summary>What a grid's best model is chosen by.</summary>
public enum Criterion
{
    /// <summary>The lowest BIC.</summary>
    Bic,

    /// <summary>The lowest AIC, which favours larger models.</summary>
    Aic,

    /// <summary>The lowest ICL, which favours states that are well apart.</summary>
    Icl,

    /// <summary>The highest held-out log-likelihood, by cross-validation over subjects.</summary>
    HeldOut,
}

/// <summary>Every model within a range of states and a range of factors, to fit and choose among.</summary>
public sealed record ModelGrid
{
    /// <summary>A grid of these ranges, both ends included.</summary>
    public ModelGrid((int Fewest, int Most) states, (int Fewest, int Most) factors)
    {
        States = states;
        Factors = factors;
    }

    /// <summary>The fewest and the most states.</summary>
    public (int Fewest, int Most) States
    {
        get;
        init => field = (Require.AtLeast(value.Fewest, 1, "The number of states"), Require.Within(value.Most, value.Fewest, ModelSpecification.MostStates, "The number of states"));
    }

    /// <summary>The fewest and the most factors.</summary>
    public (int Fewest, int Most) Factors
    {
        get;
        init => field = (Require.AtLeast(value.Fewest, 0, "The number of factors"), Require.Within(value.Most, value.Fewest, Limits.Factors, "The number of factors"));
    }

    /// <inheritdoc cref="ModelSpecification.Transitions"/>
    public TransitionKind? Transitions { get; init; }

    /// <inheritdoc cref="ModelSpecification.Pattern"/>
    public LoadingPattern? Pattern { get; init; }

    /// <summary>What the best model is chosen by.</summary>
    public Criterion Criterion { get; init => field = Require.Defined(value, "The criterion"); }

    /// <summary>The folds of subjects for the held-out log-likelihood. By default there are none, or 5 if that is the criterion.</summary>
    public int? Folds
    {
        get => field ?? (Criterion == Criterion.HeldOut ? 5 : null);
        init => field = value is { } folds ? Require.AtLeast(folds, 2, "The number of folds") : null;
    }

    /// <summary>By states, then factors.</summary>
    internal IEnumerable<ModelSpecification> Cells =>
        from states in Enumerable.Range(States.Fewest, States.Most - States.Fewest + 1)
        from factors in Enumerable.Range(Factors.Fewest, Factors.Most - Factors.Fewest + 1)
        select new ModelSpecification(states, factors) { Transitions = Transitions, Pattern = Pattern };

    /// <summary>Fits every model and gives the best, with the others in <see cref="FitResult.Selection"/>.</summary>
    /// <inheritdoc cref="ModelSpecification.Fit" path="/param"/>
    /// <exception cref="InputException">Not even the smallest model can be estimated from this panel.</exception>
    public FitResult Fit(Panel panel, FitOptions? options = null, IProgress<FitProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(panel);
        options ??= new FitOptions();
        return GridFitter.Fit(this, FitProblem.Prepare(panel, Smallest(panel, options), options), options, progress, cancellation);
    }

    /// <summary>The model that the panel must at least support.</summary>
    internal ModelSpecification Smallest(Panel panel, FitOptions options) => options.Init is null
        ? Cells.FirstOrDefault(cell => Estimability.IsIdentified(cell, panel.Columns.Features)) ?? Cells.First()
        : throw new InputException("An initial model has one shape, so it cannot start a grid or a study. Give one or the other.");

    /// <summary>What decides a grid's results, for its checkpoint.</summary>
    internal JsonObject Describe(FitOptions options) => new()
    {
        ["states"] = new JsonArray(States.Fewest, States.Most),
        ["factors"] = new JsonArray(Factors.Fewest, Factors.Most),
        ["transitions"] = Transitions?.ToString(),
        ["pattern"] = Pattern is null ? null : string.Join(" / ", Pattern.Factors.Select(features => string.Join(',', features))),
        ["criterion"] = Criterion.ToString(),
        ["folds"] = Folds,
        ["algorithm"] = options.Algorithm.ToString(),
        ["starts"] = options.Starts,
        ["seed"] = options.Seed,
        ["max-iterations"] = options.MaxIterations,
        ["tolerance"] = options.Tolerance,
        ["parameter-tolerance"] = options.ParameterTolerance,
    };
}
