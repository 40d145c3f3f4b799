using System.Collections.Immutable;
using System.Security.Cryptography;
using System.Text;
using Ehmfm.Core;
using Microsoft.FSharp.Core;

namespace Ehmfm;

/// <summary>Simulates, fits and measures a study's replicates.</summary>
internal sealed class StudyRunner(Study study, FitOptions options)
{
    // Panels stay on the scale of the parameters, so that the fits need no preprocessing of their own.
    private readonly ModelDefinition truth = study.Truth.Definition with { Transforms = null };

    private readonly ModelGrid grid = study.Candidates
        ?? new ModelGrid((study.Truth.States, study.Truth.States), (study.Truth.Factors, study.Truth.Factors)) { Pattern = study.Truth.Pattern };

    public StudyResult Run(IProgress<FitProgress>? progress, CancellationToken cancellation)
    {
        var machine = Machines.Create(options.Threads, cancellation);

        // A design that cannot work is refused at once, in the words that a fit of its first panel would use.
        var (first, _) = Prepare(0, machine);
        Estimability.CheckModel(grid.Smallest(first.Panel, options), first.Panel, first.Template.Design);
        var described = grid.Describe(options);
        described["model"] = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(study.Truth.ToJson())));
        described["subjects"] = study.Design.Subjects;
        described["no-covariates"] = study.IgnoreCovariates;
        var journal = FileJournal.Open(options.Checkpoint, () => FileJournal.Digest(first.Sequences), described);

        var observer = new ProgressObserver(progress);
        var own = Machines.Create(Math.Max(1, machine.Threads / study.Replicates), cancellation);
        var replicates = new Replicate[study.Replicates];
        observer.Planned(replicates.Length);
        MachineModule.share(machine, replicates.Length, FuncConvert.FromAction<int, int>((_, index) =>
        {
            replicates[index] = new Replicate(journal.Recall($"replicate-{index + 1}", () => Measure(index, own, Observer.adapt(double.NaN, false, observer))));
            observer.Finished(1);
        }));
        return replicates.All(replicate => replicate.Failed)
            ? throw new ArithmeticException("Every replicate broke down numerically.")
            : new StudyResult(truth, replicates, first.Warnings);
    }

    /// <summary>A replicate keeps the true model's terms and levels, even those that it happens not to have drawn.</summary>
    private (FitProblem Problem, int[] States) Prepare(int index, Machine machine)
    {
        var simulated = Simulator.Simulate(truth, study.Design with { Seed = RandomStream.create(study.Design.Seed, index).Next() }, machine);
        var design = study.IgnoreCovariates ? Design.For(simulated.Panel.WithCovariates([])) : truth.Design;
        var template = truth with { Design = design, Transitions = grid.Transitions ?? truth.Transitions, Fit = null };
        var sequences = ModelEvaluation.Rows(template, simulated.Panel);
        return (new FitProblem(simulated.Panel, sequences, Spacing.Of(sequences), template, simulated.Warnings), [.. simulated.States.Select(state => state - 1)]);
    }

    private double[] Measure(int index, Machine machine, ISearchObserver observer)
    {
        var (problem, states) = Prepare(index, machine);
        var own = options with { Seed = RandomStream.create(options.Seed, index).Next() };
        try
        {
            var (selection, estimate) = Fit(problem, own, machine, observer);
            var recovery = RecoveryModule.measure(truth.Parameters, states, grid.Pattern is null, estimate.Parameters, estimate.Posterior);
            if (problem.Template.Transitions != truth.Transitions)
            {
                // Log odds and log rates are not the same quantity.
                recovery = new Recovery(recovery.Initial, recovery.Means, recovery.Loadings, recovery.UniqueVariances, double.NaN, [.. recovery.Deviations.Select(_ => double.NaN)], recovery.Misclassified);
            }

            var known = Evaluation.ask(machine, truth.Dynamics, truth.Chain, truth.Parameters, ModelEvaluation.Rows(truth, problem.Panel), engine => engine.Smooth(truth.Parameters));
            var byTruth = RecoveryModule.likeliest(study.Truth.States, known).Zip(states).Average(row => row.First == row.Second ? 0 : 1);
            return Replicate.Of(recovery, byTruth, estimate.Stopped != StopRule.IterationLimit, selection).Numbers;
        }
        catch (ArithmeticException)
        {
            return [];
        }
    }

    private (ModelSelection? Selection, Estimate Estimate) Fit(FitProblem problem, FitOptions own, Machine machine, ISearchObserver observer)
    {
        if (grid.Cells.Take(2).ToImmutableArray() is [var only])
        {
            return (null, Estimator.fit(machine, problem.Template.Dynamics, Fitter.Settings(only, own, truth.Features), null, observer, problem.Sequences));
        }

        return new GridFitter(grid, problem, own, machine).Run(observer, FileJournal.None, selection =>
            selection.Cells.FirstOrDefault(cell => cell.Status == CellStatus.Fitted && (cell.States, cell.Factors) == (study.Truth.States, study.Truth.Factors))
            ?? selection.Best(grid.Criterion)!);
    }
}
