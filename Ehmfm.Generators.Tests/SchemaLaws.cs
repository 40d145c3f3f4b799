using FsCheck.Xunit;

namespace Ehmfm.Generators.Tests;

public class SchemaLaws
{
    [Property(Replay = "(2024,1961)", MaxTest = 50, QuietOnSuccess = true, Arbitrary = [typeof(RandomSchema)])]
    public void GeneratedRowsAndMatricesEqualTheRunTimePaths(RandomSchema schema)
    {
        var probe = new Project(schema.Source).Build()!;
        T Call<T>(string method, params object[] arguments) => (T)probe.GetMethod(method)!.Invoke(null, arguments)!;

        var rows = Call<double[]>("Rows");
        AssertClose(schema.Cohort.SelectMany(schema.Row), rows);
        foreach (var model in new[] { schema.Model("discrete"), schema.Model("continuous") })
        {
            var design = model.Definition.Design;
            Assert.Null(design.Compiled);
            Assert.Equal(schema.Cohort.SelectMany(stored => design.Encode(schema.Covariates(stored))), rows);

            // Read from a table by the generated binder, and then encoded by each path.
            var panel = Call<Panel>("Bind", schema.Table(), model.Columns);
            Assert.Equal(rows, design.Encode(panel));
            Assert.Equal(rows, Design.For(panel).Encode(panel));

            var states = Enumerable.Range(1, model.States).ToList();
            var matrices = schema.Cohort.Select(stored => model.TransitionMatrix(schema.Covariates(stored), gap: 2.5));
            AssertClose(matrices.SelectMany(matrix => states.SelectMany(_ => states, (origin, to) => matrix[origin, to])), Call<double[]>("Matrices", model, 2.5));
        }
    }

    private static void AssertClose(IEnumerable<double> expected, double[] found) =>
        Assert.Equal(expected, found, (want, got) => Math.Abs(want - got) <= 1e-13 * Math.Max(1, Math.Abs(want)));
}
