using Ehmfm.Schemas;
using static Ehmfm.Tests.Records.Wearers;

namespace Ehmfm.Tests.Records;

/// <summary>That the engine runs a record's own code, and that this code allocates nothing.</summary>
public class GeneratedPathTests : Scratch
{
    private static readonly int[] Calls = new int[3];

    [Theory]
    [InlineData(TransitionKind.Discrete)]
    [InlineData(TransitionKind.Continuous)]
    public void RowsAndMatricesAllocateNothing(TransitionKind kind)
    {
        var model = Curved.Specify(new(3, 1) { Transitions = kind }).Fit(Read<Curved>(Watch()), new FitOptions { Starts = 1, MaxIterations = 2 }).Model;
        Curved[] cohort = [.. Enumerable.Range(1, 150).Select(age => new Curved(age, (Sex)(age % 2)))];
        Docs.Visit[] visits = [new(50, true, "rural", 70, 1.8), new(30, false, "urban", 60, 1.6)];
        var (rows, matrices) = (new double[cohort.Length * Curved.DesignMatrix.TermCount], new double[cohort.Length * 9]);
        long Allocated()
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            Docs.Visit.DesignMatrix.WriteRows(visits, rows);
            Curved.DesignMatrix.WriteRows(cohort, rows);
            model.WriteTransitionMatrices(cohort, gap: 30, matrices);
            model.WriteTransitionMatrices([cohort[0]], gap: 0.1, matrices);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.NotEqual(0, Allocated());
        Assert.Equal(0, Allocated());
        Assert.Equal(3 * cohort.Length, matrices.Sum(), 1e-10);
    }

    [Theory]
    [InlineData(TransitionKind.Discrete)]
    [InlineData(TransitionKind.Continuous)]
    public void EveryUseOfATypedModelRunsTheRecordsCode(TransitionKind kind)
    {
        T Counted<T>(Func<T> use)
        {
            Array.Clear(Calls);
            var result = use();
            Assert.Equal([kind == TransitionKind.Discrete, kind == TransitionKind.Continuous, true], Calls.Select(calls => calls > 0));
            return result;
        }

        var panel = Read<Spy>(Watch());
        var specification = new ModelSpecification<Spy, double>(new(2, 1) { Transitions = kind });
        var fit = Counted(() => specification.Fit(panel, new FitOptions { Starts = 1, MaxIterations = 2 }));
        var loaded = new HiddenMarkovFactorModel<Spy, double>(HiddenMarkovFactorModel.FromJson(fit.Untyped.Model.ToJson()));
        Counted(() => specification.Fit(panel, new FitOptions { Init = HiddenMarkovFactorModel.FromJson(loaded.Untyped.ToJson()), MaxIterations = 1 }));
        Counted(() => loaded.Score(panel));
        Counted(() => loaded.Decode(panel, DecodeMethod.Viterbi));
        Counted(() => loaded.TransitionMatrix(new Spy(50)));
        Counted(() => loaded.Untyped.Simulate(new SimulationDesign { Subjects = 2, Like = panel.Untyped }));
    }

    /// <summary>Stands where generated code would, and counts its calls.</summary>
    private sealed record Spy(double Age) : ICovariates<Spy, double>
    {
        public static CovariateSchema Schema { get; } =
            CovariateSchema.Of<Spy, Logits, Intensities>(nameof(Spy), [new(nameof(Age), "age", MemberKind.Number)], [new("age", [(0, 1)])]);

        public static Spy Read(CovariateRow row) => new(row.Number<double>(0));

        public static double ReadCoefficients(ReadOnlySpan<double> coefficients) => coefficients[1];

        public static void WriteValues(Spy covariates, Span<double> values) => values[0] = covariates.Age;

        public static void WriteRow(Spy covariates, Span<double> row) => WriteTerms([covariates.Age], row);

        public static void WriteTerms(ReadOnlySpan<double> values, Span<double> row) => (row[0], row[1], Calls[2]) = (1, values[0], 1);
    }

    private readonly struct Logits : ITransitionModel
    {
        public TransitionKind Kind => TransitionKind.Discrete;

        public void Evaluate(TransitionBatch batch)
        {
            Calls[0] = 1;
            default(RunTimeLogits).Evaluate(batch);
        }
    }

    private readonly struct Intensities : ITransitionModel
    {
        public TransitionKind Kind => TransitionKind.Continuous;

        public void Evaluate(TransitionBatch batch)
        {
            Calls[1] = 1;
            default(RunTimeIntensities).Evaluate(batch);
        }
    }
}
