namespace Ehmfm.Tests;

/// <summary>
/// The docs' examples use relative paths, so their tests run alone, in a current folder that holds a copy of the samples.
/// </summary>
[Collection(nameof(DocsFolder))]
public abstract class DocsFolder : Scratch, IAsyncLifetime
{
    public Task InitializeAsync()
    {
        foreach (var file in Directory.EnumerateFiles(Repository.Sample(""), "*", SearchOption.AllDirectories))
        {
            var copy = PathOf(Path.GetRelativePath(Repository.Root, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(file, copy);
        }

        Directory.SetCurrentDirectory(PathOf(""));
        return Task.CompletedTask;
    }

    public Task DisposeAsync()
    {
        Directory.SetCurrentDirectory(AppContext.BaseDirectory);
        return Task.CompletedTask;
    }
}

[CollectionDefinition(nameof(DocsFolder), DisableParallelization = true)]
public class DocsRunAlone;
