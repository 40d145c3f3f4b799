using System.CommandLine;
using Ehmfm.Data;

namespace Ehmfm.Cli;

internal sealed class DecodeCommand : ModelAndDataCommand
{
    private readonly Option<DecodeMethod?> method = OptionKinds.Choice<DecodeMethod>(
        "--method", "smooth uses all of a subject's rows, filter no later one, and viterbi finds the likeliest whole path. [default: smooth]");

    private readonly Option<bool> noEscape = ReadingOptions.NoEscape();

    public DecodeCommand(Streams streams, CancellationToken cancellation)
        : base("decode", "Print each row's state and state probabilities under a model, as CSV.", streams, cancellation)
    {
        Add(method);
        Add(noEscape);
    }

    protected override IReadOnlyList<string> Run(ParseResult parsed, HiddenMarkovFactorModel model, Panel panel, int? threads, TextWriter output, CancellationToken cancellation)
    {
        var decoding = model.Decode(panel, parsed.GetValue(method) ?? DecodeMethod.Smooth, threads, cancellation);
        TableWriter.Write(decoding.ToTable(), output, !parsed.GetValue(noEscape), cancellation);
        return decoding.Warnings;
    }
}
