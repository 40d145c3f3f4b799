using System.CommandLine;
using System.CommandLine.Help;

namespace Ehmfm.Cli;

/// <summary>Runs one command line, and turns every failure into one message and an exit status.</summary>
internal static class Tool
{
    private const int Failed = 1;
    private const int BadInput = 2;
    private const int Interrupted = 130;

    public static int Run(string[] arguments, Streams streams, CancellationToken cancellation)
    {
        var root = new Command("ehmfm", "Finds the hidden states in repeated measures, with exploratory hidden Markov factor models.")
        {
            new HelpOption(),
            new VersionOption(),
            new InspectCommand(streams, cancellation),
            new FitCommand(streams, cancellation),
            new ScoreCommand(streams, cancellation),
            new DecodeCommand(streams, cancellation),
            new ForecastCommand(streams, cancellation),
            new ReportCommand(streams, cancellation),
            new SimulateCommand(streams, cancellation),
            new FeaturesCommand(streams, cancellation),
            new StudyCommand(streams, cancellation),
        };

        try
        {
            // A column or file may well be called "@home", so no argument names a response file.
            var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
            {
                var command = parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ";
                throw new InputException($"{string.Join(" ", parsed.Errors.Select(error => error.Message).Distinct())} See \"ehmfm {command}--help\".");
            }

            var status = parsed.Invoke(new InvocationConfiguration { Output = streams.Output, Error = streams.Error, EnableDefaultExceptionHandler = false });
            streams.Output.Flush();
            return status;
        }
        catch (OperationCanceledException)
        {
            streams.Tell("Interrupted.");
            return Interrupted;
        }
        catch (Exception failure)
        {
            streams.Tell($"error: {(failure is OutOfMemoryException ? "there is not enough memory for this model and table." : failure.Message)}");
            return failure is InputException ? BadInput : Failed;
        }
    }
}
