using System.Diagnostics;
using System.Globalization;

namespace Ehmfm.Benchmarks;

/// <summary>The unit of speed: one EM iteration of pomegranate's Gaussian hidden Markov model, on one thread.</summary>
internal static class Peer
{
    public static double SecondsPerIteration(SimulatedPanel table)
    {
        var path = Path.GetTempFileName();
        try
        {
            Models.Save(table, path);
            var python = Environment.GetEnvironmentVariable("PEER_PYTHON") ?? "/usr/bin/python3";
            var start = new ProcessStartInfo(python, [Path.Combine(AppContext.BaseDirectory, "yardstick.py"), path]) { RedirectStandardOutput = true };
            using var process = Process.Start(start)!;
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0
                ? double.Parse(output, CultureInfo.InvariantCulture)
                : throw new InvalidOperationException($"{python} needs pomegranate 0.14 and pandas. Install them, or name another Python in PEER_PYTHON.");
        }
        finally
        {
            File.Delete(path);
        }
    }
}
