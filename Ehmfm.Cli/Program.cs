using System.Runtime.InteropServices;
using System.Text;
using Ehmfm.Cli;

using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
var output = new StreamWriter(Console.OpenStandardOutput(), new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
return Tool.Run(args, new Streams(Console.IsOutputRedirected ? output : new PrintableWriter(output) { NewLine = "\n" }, Console.Error, !Console.IsErrorRedirected), interruption.Token);

// The first signal lets the work wind down and tidy up. A second one ends the process at once.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = !interruption.IsCancellationRequested;
    interruption.Cancel();
}
