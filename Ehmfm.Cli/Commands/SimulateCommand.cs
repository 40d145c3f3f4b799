using System.CommandLine;
using Ehmfm.Data;

namespace Ehmfm.Cli;

internal sealed class SimulateCommand : Command
{
    public SimulateCommand(Streams streams, CancellationToken cancellation)
        : base("simulate", "Print a table drawn from a model, with each row's true state, as CSV.")
    {
        var (modelPath, design, noEscape) = (OptionKinds.Model(), new DesignOptions(), ReadingOptions.NoEscape());
        Add(modelPath);
        Add(noEscape);
        design.AddTo(this);
        SetAction(parsed =>
        {
            var model = HiddenMarkovFactorModel.Load(parsed.GetRequiredValue(modelPath));
            var simulated = model.Simulate(design.Read(parsed, model, cancellation), cancellation);
            TableWriter.Write(simulated.ToTable(), streams.Output, !parsed.GetValue(noEscape), cancellation);
            streams.Warn(simulated.Warnings);
        });
    }
}
