using System.CommandLine;
using Ehmfm.Data;

namespace Ehmfm.Cli;

/// <summary>A command that applies a saved model to a table.</summary>
internal abstract class ModelAndDataCommand : Command
{
    protected ModelAndDataCommand(string name, string description, Streams streams, CancellationToken cancellation)
        : base(name, description)
    {
        var (modelPath, data, missing, threads) = (OptionKinds.Model(), OptionKinds.Data(), OptionKinds.Missing(), OptionKinds.Threads());
        Add(modelPath);
        Add(data);
        Add(missing);
        Add(threads);
        SetAction(parsed =>
        {
            var model = HiddenMarkovFactorModel.Load(parsed.GetRequiredValue(modelPath));
            var panel = PanelReader.Read(parsed.GetRequiredValue(data), parsed.Columns(model, missing), cancellation);
            streams.Warn(Run(parsed, model, panel, parsed.GetValue(threads), streams.Output, cancellation));
        });
    }

    /// <summary>Writes the result, and gives the warnings.</summary>
    protected abstract IReadOnlyList<string> Run(ParseResult parsed, HiddenMarkovFactorModel model, Panel panel, int? threads, TextWriter output, CancellationToken cancellation);
}
