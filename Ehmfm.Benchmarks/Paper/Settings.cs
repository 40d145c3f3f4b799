using Ehmfm.Core;

namespace Ehmfm.Benchmarks;

/// <summary>The paper's true models and designs (Appendices D and E.2), for one kind of time.</summary>
internal sealed class Settings(bool continuous)
{
    private const int Features = 23;
    private static readonly int[] CrossLoaded = [0, 3, 5];

    public HiddenMarkovFactorModel Baseline { get; } = Models.Load(continuous ? "study-continuous" : "study-discrete");

    public string Name => continuous ? "continuous" : "discrete";

    public HiddenMarkovFactorModel MediumMeans => Means((f, state) => f < 11 ? 2 * state : 0);

    public HiddenMarkovFactorModel MinorMeans => Means((f, state) => f < 5 ? 0.75 * state : 0);

    public HiddenMarkovFactorModel FrequentMoves => Baseline.With(coefficients: continuous
        ? [0.5, 1, -0.5, 0.5, 1, -0.5, -1, 0.5, 1, -0.25, 1, -0.5, 0.5, 0.5, 1, -0.5, 0.5, 1]
        : [-1.5, -2, 0.75, -1.5, 0.75, 0.5, -1.5, 0.75, 1.25, -1.5, -1.5, 0.75, -1.5, 0.75, 0.75, -1.5, -2, 0.75]);

    private Measurement Usual => Baseline.Definition.Parameters.Measurement;

    public static Study Study(HiddenMarkovFactorModel truth, int replicates, int subjects = 200, (int Fewest, int Most)? rows = null)
    {
        var design = SimulationDesign.Paper(truth, subjects);
        var occasions = design.Occasions is { } days ? Math.Max(days, rows?.Most ?? 0) : (int?)null;
        return new Study { Truth = truth, Design = design with { Rows = rows ?? design.Rows, Occasions = occasions }, Replicates = replicates };
    }

    public HiddenMarkovFactorModel UniqueVariance(double variance) => Baseline.With(uniqueVariances: [.. Enumerable.Repeat(variance, Features)]);

    /// <summary>The states share three blocks of features, and differ only in which one feature has this loading on every factor.</summary>
    public HiddenMarkovFactorModel AlikeLoadings(double cross) =>
        Baseline.With(loadings: Models.Loadings(3, Features, 3, (state, f, k) => f == CrossLoaded[state] ? cross : k == Block(f) ? 0.7 : 0));

    /// <summary>The factor that a feature mostly loads on in the first state: 7, 8 and 8 features in turn.</summary>
    public static int Block(int feature) => (feature + 1) / 8;

    /// <summary>The first states of the baseline. A fourth lies 2 above the third, with the first one's loadings in reverse, and moves as from 3 to 1.</summary>
    public HiddenMarkovFactorModel States(int states) => Baseline.With(
        [.. Enumerable.Range(0, states).Select(state => Array.ConvertAll(Usual.Means[0], mean => mean + (2 * state)))],
        Models.Loadings(states, Features, 3, (state, f, k) => state < 3 ? Usual.Loadings[state][f, k] : Usual.Loadings[0][Features - 1 - f, k]),
        coefficients: [.. ChainModule.complete(states).Moves.SelectMany(
            move => Math.Max(move.From, move.To) < 3 ? Baseline.Coefficients(move.From + 1, move.To + 1) : Baseline.Coefficients(3, 1))]);

    /// <summary>The first factors of the baseline. A fourth and a fifth each load 0.7 on every third feature, from another place in each state.</summary>
    public HiddenMarkovFactorModel Factors(int factors) =>
        Baseline.With(loadings: Models.Loadings(3, Features, factors, (state, f, k) => k < 3 ? Usual.Loadings[state][f, k] : (f + state + k) % 3 == 0 ? 0.7 : 0));

    private HiddenMarkovFactorModel Means(Func<int, int, double> above) =>
        Baseline.With([.. Enumerable.Range(0, 3).Select(state => Usual.Means[0].Select((mean, f) => mean + above(f, state)).ToArray())]);
}
