using Ehmfm.Core;
using MathNet.Numerics.LinearAlgebra;

namespace Ehmfm.PropertyTests;

public class TransitionLaws
{
    [Law]
    public void RowsAreProbabilitiesAtAnyGap(Scenario scenario)
    {
        var coefficients = scenario.Model().Coefficients;
        foreach (var gap in new[] { 0, 1e-300, 1e-9, 0.3, 7, 1e6, 1e15, 1e200 })
        {
            foreach (var stretch in new[] { 1, 30, 2000 })
            {
                var matrix = Matrix(scenario, [.. coefficients.Select(value => stretch * value)], gap);
                Assert.All(matrix.Enumerate(), entry => Assert.InRange(entry, 0, 1));
                Assert.All(matrix.RowSums(), sum => Plain.AssertClose(1, sum, 1e-14));
            }
        }
    }

    [Law]
    public void MatricesMatchTheirFormula(Scenario scenario)
    {
        var (coefficients, gap) = (scenario.Model().Coefficients, 10 * scenario.Random(4).NextDouble());
        Plain.AssertClose(Plain.Transition(scenario, coefficients, Terms(scenario), gap).Enumerate(), Matrix(scenario, coefficients, gap).Enumerate(), 1e-11);
    }

    [Law]
    public void GapsCompose(Scenario scenario)
    {
        scenario = scenario with { Continuous = true };
        var coefficients = scenario.Model().Coefficients;
        var gaps = Array.ConvertAll(Scenario.Normals(scenario.Random(4), 2, 4), Math.Exp);
        var product = Matrix(scenario, coefficients, gaps[0]) * Matrix(scenario, coefficients, gaps[1]);
        Plain.AssertClose(product.Enumerate(), Matrix(scenario, coefficients, gaps.Sum()).Enumerate(), 1e-13);
    }

    [Law]
    public void AZeroGapStaysAndAHugeOneIsStationary(Scenario scenario)
    {
        scenario = scenario with { Continuous = true, ForbidsMoves = false };
        var coefficients = scenario.Model().Coefficients;
        Assert.Equal(CreateMatrix.DenseIdentity<double>(scenario.States), Matrix(scenario, coefficients, 0));

        var far = Matrix(scenario, coefficients, 1e9);
        Assert.All(far.EnumerateRows(), row => Plain.AssertClose(far.Row(0), row, 1e-13));
        Plain.AssertClose(far.Row(0), far.Row(0) * Plain.Transition(scenario, coefficients, Terms(scenario), 1), 1e-11);
    }

    [Law]
    public void TheVanLoanGradientMatchesFiniteDifferences(Scenario scenario) => CheckGradient(scenario with { Continuous = true });

    [Law]
    public void TheLogitGradientMatchesFiniteDifferences(Scenario scenario) => CheckGradient(scenario with { Continuous = false });

    [Law(MaxTest = 40)]
    public void TheInformationMatchesThePapersSum(Scenario scenario)
    {
        var model = scenario.Model();
        var panel = scenario.Panel(model, 4, 5);
        var direction = Scenario.Normals(scenario.Random(4), model.Coefficients.Length);
        var (posterior, information) = scenario.With(panel, engine =>
        {
            engine.Expect(model);
            return (engine.Smooth(model), engine.Transitions.Score(model.Coefficients).Information);
        });

        // v'Mv is the sum of gamma_k(t-1) (dP_kj)^2 / P_kj, with dP the derivative along v.
        var expected = 0.0;
        foreach (var row in SequencesModule.arrivals(panel))
        {
            Matrix<double> At(double h) => Plain.Transition(scenario, Moved(model.Coefficients, direction, h), panel, row);
            var slope = (At(1e-4) - At(-1e-4)) / 2e-4;
            expected += At(0).EnumerateIndexed().Where(p => p.Item3 > 0)
                .Sum(p => posterior[((row - 1) * scenario.States) + p.Item1] * Math.Pow(slope[p.Item1, p.Item2], 2) / p.Item3);
        }

        Plain.AssertClose(expected, direction.Select((a, u) => direction.Select((b, v) => a * information[u, v] * b).Sum()).Sum(), 1e-6);
    }

    [Law]
    public void TheStabilisedStepSolvesThePapersEquation(Scenario scenario)
    {
        var model = scenario.Model();
        var (score, step) = scenario.With(scenario.Panel(model, 30, 10), engine =>
        {
            engine.Expect(model);
            var score = engine.Transitions.Score(model.Coefficients);
            return (score, TransitionStep.stabilized(engine.Transitions, score));
        });

        // (M + S'S I) step = S, where S'S runs over one origin's logits or over all intensities.
        var moves = scenario.Chain.Moves;
        double Damping(int u) => score.Gradient.Where((_, v) => scenario.Continuous || moves[v / scenario.Terms].From == moves[u / scenario.Terms].From).Sum(s => s * s);
        Plain.AssertClose(score.Gradient, step.Select((own, u) => (Damping(u) * own) + step.Select((change, v) => score.Information[u, v] * change).Sum()), 1e-6);
    }

    private static void CheckGradient(Scenario scenario)
    {
        var model = scenario.Model();
        var elsewhere = scenario.Model(3).Coefficients;
        scenario.With(scenario.Panel(model, 20, 12), engine =>
        {
            engine.Expect(model);
            var gradient = engine.Transitions.Score(elsewhere).Gradient;
            var differences = gradient.Select((_, u) => Plain.Slope(h => engine.Transitions.Value([.. elsewhere.Select((value, v) => u == v ? value + h : value)])));
            Plain.AssertClose(differences, gradient, 1e-7);
            Plain.AssertClose(gradient, engine.Transitions.RoughScore(elsewhere).Gradient, 1e-10);
            return true;
        });
    }

    private static double[] Moved(double[] from, double[] direction, double length) => [.. from.Zip(direction, (value, change) => value + (length * change))];

    private static double[] Terms(Scenario scenario) => [1, .. Scenario.Normals(scenario.Random(3), scenario.Terms - 1)];

    private static Matrix<double> Matrix(Scenario scenario, double[] coefficients, double gap) => Matrix<double>.Build.DenseOfRowMajor(
        scenario.States, scenario.States, scenario.Dynamics.Matrix(Scenario.Machine().Kernels, scenario.Chain, coefficients, Terms(scenario), gap));
}
