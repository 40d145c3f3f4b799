using System.Text.Json.Nodes;

namespace Ehmfm.Tests;

/// <summary>A base for tests that need files: each test gets an empty folder, which is removed after it.</summary>
public abstract class Scratch : IDisposable
{
    private readonly string root = Directory.CreateTempSubdirectory("ehmfm-").FullName;

    private protected string Results => PathOf("results");

    private protected string ModelPath => Path.Combine(Results, "model.json");

    /// <summary>The model file of the last fit.</summary>
    private protected JsonNode Saved => JsonNode.Parse(File.ReadAllText(ModelPath))!;

    private protected double LogLikelihood => (double)Saved["fit"]!["logLikelihood"]!;

    private protected Csv States => Csv.Load(Path.Combine(Results, "states.csv"));

    public void Dispose()
    {
        Directory.Delete(root, recursive: true);
        GC.SuppressFinalize(this);
    }

    private protected static Csv Watch() => Csv.Load(Repository.Sample("watch.csv"));

    private protected string PathOf(string name) => Path.Combine(root, name);

    private protected string Write(string name, object content)
    {
        File.WriteAllText(PathOf(name), content.ToString());
        return PathOf(name);
    }

    private protected string Bytes(string name, byte[] content)
    {
        File.WriteAllBytes(PathOf(name), content);
        return PathOf(name);
    }

    /// <summary>Runs <c>fit</c> with options that have spaces only between them. There is no report unless it is asked for.</summary>
    private protected Outcome Fit(string data, string options, bool report = false) =>
        Outcome.Of(["fit", data, "--out", Results, .. options.Split(' '), .. report || options.Contains("--no-report", StringComparison.Ordinal) ? [] : (string[])["--no-report"]]);

    /// <summary>Fits a version of the sample table. An option given here replaces the usual one.</summary>
    private protected Outcome FitWatch(object table, string options = "", bool report = false)
    {
        string[] usual =
        [
            "--id person", "--time day", "--features heartRate,rmssd,breathing,steps,activeMinutes,sleepMinutes", "--covariates age,sex",
            "--states 3", "--factors 2", .. options.Contains("--init", StringComparison.Ordinal) ? (string[])[] : ["--starts 4"],
        ];
        var kept = usual.Where(option => !options.Split(' ').Contains(option.Split(' ')[0]));
        return Fit(Write("table.csv", table), string.Join(' ', kept.Append(options)).Trim(), report);
    }
}
