using Ehmfm.Data;

namespace Ehmfm.Wearables;

/// <summary>A file to read.</summary>
/// <param name="Path">As the user gave it.</param>
/// <param name="Heart">Whether it holds beats, and not activity.</param>
internal sealed record SensorPath(string Path, bool Heart)
{
    /// <summary>The subject's name: <c>p01</c> for <c>data/p01.csv.gz</c>.</summary>
    public string Stem => TablePaths.Stem(Path);
}

/// <summary>Finds the files that the user's paths stand for.</summary>
internal static class SensorPaths
{
    /// <summary>
    /// A folder stands for its files, and a name with * or ? for those that match, since not every shell expands it.
    /// A path that finds nothing stays, to be reported as a missing file.
    /// </summary>
    public static IEnumerable<string> Expand(IEnumerable<string> paths) => paths.SelectMany(path => Matches(path).DefaultIfEmpty(path)).DistinctBy(Identity);

    /// <summary>The same for two spellings of one path, or for a file and a link to it.</summary>
    public static string Identity(string path) =>
        File.Exists(path) ? new FileInfo(path).ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path) : path;

    /// <summary>Files such as <c>ann/rr.csv</c> and <c>bob/rr.csv</c> must not be taken for one subject.</summary>
    public static void CheckStems(IEnumerable<SensorPath> paths)
    {
        if (paths.GroupBy(path => (path.Stem, path.Heart)).FirstOrDefault(group => group.Count() > 1)?.ToArray() is [var one, var other, ..])
        {
            throw new InputException($"{one.Path} and {other.Path} would both be the subject {Wording.Quote(one.Stem)}. Rename one, or name a column of ids with --id.");
        }
    }

    private static IEnumerable<string> Matches(string path)
    {
        var (folder, pattern) = Directory.Exists(path) ? (path, "*") : (Path.GetDirectoryName(path) ?? "", Path.GetFileName(path));
        var searched = folder.Length == 0 ? "." : folder;
        return File.Exists(path) || !pattern.AsSpan().ContainsAny('*', '?') || !Directory.Exists(searched) ? []
            : Directory.GetFiles(searched, pattern, new EnumerationOptions()).Select(file => Path.Combine(folder, Path.GetFileName(file))).Order(StringComparer.Ordinal);
    }
}
