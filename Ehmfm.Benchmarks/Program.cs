using System.Globalization;
using System.Runtime.InteropServices;
using Ehmfm;
using Ehmfm.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
if (args is ["features", var tool, var beats])
{
    HeartDays.Run(tool, beats);
    return;
}

if (args is ["reading", ..])
{
    Reading.Run(args.ElementAtOrDefault(1));
    return;
}

if (args is ["coverage"])
{
    Coverage.Run();
    return;
}

if (args is ["records"])
{
    GeneratedPath.Run();
    return;
}

var study = HiddenMarkovFactorModel.Load(Path.Combine(AppContext.BaseDirectory, "models", "study-continuous.json"));
var table = study.Simulate(SimulationDesign.Paper(study, 200));
Console.WriteLine($"{RuntimeInformation.FrameworkDescription}, {Ehmfm.Core.VectorWidth.widest()}-bit vectors, {table.Panel.RowCount:N0} simulated rows");

var peer = Peer.SecondsPerIteration(table);
Console.WriteLine($"{"peer iteration",-24}{1000 * peer,9:F3} ms");
foreach (var algorithm in new[] { FitAlgorithm.Sema, FitAlgorithm.Accelerated })
{
    var (seconds, bytes) = IterationTimer.Measure(study, table.Panel, algorithm, threads: 1);
    Console.WriteLine($"{algorithm.ToString().ToLowerInvariant() + " iteration",-24}{1000 * seconds,9:F3} ms{peer / seconds,8:F1} times faster{bytes / 1024,8:N0} KB allocated");
}
