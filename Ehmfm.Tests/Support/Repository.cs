namespace Ehmfm.Tests;

/// <summary>Where the tests' inputs are.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot(AppContext.BaseDirectory);

    /// <summary>Real data sets, which belong to their authors and are kept beside the repository.</summary>
    public static string SharedData { get; } = Path.GetFullPath(Path.Combine(Root, "..", "shared", "data"));

    public static bool InCi { get; } = Environment.GetEnvironmentVariable("CI") == "true";

    /// <summary>Why a test on real data cannot run here, or null. In CI it always runs, and so fails without the data.</summary>
    public static string? RealDataSkip => InCi || Directory.Exists(SharedData) ? null : "The real data sets are not in ../shared/data.";

    public static string Case(string file) => Path.Combine(Root, "Ehmfm.Tests", "Cases", file);

    public static string Sample(string file) => Path.Combine(Root, "samples", file);

    public static string Real(string file) => Path.Combine(SharedData, file);

    public static HiddenMarkovFactorModel Model(string name) => HiddenMarkovFactorModel.Load(Sample($"models/{name}.json"));

    private static string FindRoot(string folder) =>
        File.Exists(Path.Combine(folder, "Ehmfm.sln")) ? folder : FindRoot(Path.GetDirectoryName(folder) ?? throw new FileNotFoundException("Ehmfm.sln"));
}

public sealed class RealDataFactAttribute : FactAttribute
{
    public RealDataFactAttribute() => Skip = Repository.RealDataSkip;
}

public sealed class RealDataTheoryAttribute : TheoryAttribute
{
    public RealDataTheoryAttribute() => Skip = Repository.RealDataSkip;
}
