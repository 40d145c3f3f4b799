namespace Ehmfm.Benchmarks;

/// <summary>A new folder, which is deleted with all that it holds.</summary>
internal sealed class TemporaryFolder : IDisposable
{
    public string Path { get; } = Directory.CreateTempSubdirectory("ehmfm-").FullName;

    public void Dispose() => Directory.Delete(Path, recursive: true);
}
