using Ehmfm.Data;

namespace Ehmfm.Tests;

public class SelectionExamples : DocsFolder
{
    [Fact]
    public void AGrid()
    {
        var panel = PanelReader.Read("samples/watch.csv", Repository.Model("watch").Columns);

        var fit = new ModelGrid(states: (2, 3), factors: (1, 2)) { Criterion = Criterion.Icl }.Fit(panel);
        var byAic = fit.Selection!.Best(Criterion.Aic)!.Model;

        Assert.Equal((3, 2, 3, 2), (fit.Model.States, fit.Model.Factors, byAic!.States, byAic.Factors));
    }

    [Fact]
    public void AStudy()
    {
        var truth = HiddenMarkovFactorModel.Load("samples/models/study-discrete.json");
        var result = new Study { Truth = truth, Design = SimulationDesign.Paper(truth, subjects: 200), Replicates = 3 }.Run();
        var misclassified = result.Error("misclassified").Mean;

        Assert.InRange(misclassified, 0.0005, 0.006);
    }
}
