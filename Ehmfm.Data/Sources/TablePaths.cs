namespace Ehmfm.Data;

/// <summary>The files that some paths stand for.</summary>
internal static class TablePaths
{
    private static readonly string[] Extensions = [".csv", ".tsv", ".tab", ".txt", ".dat", ".data", ".xlsx", ".xlsm", ".xls", ".parquet"];

    /// <summary>Each file, and whether it was only found in a folder. A folder gives its tables by name, with 2 before 10.</summary>
    public static List<(string Path, bool IsFound)> Expand(IEnumerable<string> paths, string? join)
    {
        static string Full(string path) => File.Exists(path) ? Path.GetFullPath(path) : path;
        var files = paths.SelectMany(path => Directory.Exists(path)
            ? InFolder(path).Where(file => join is null || Full(file) != Full(join)).Select(file => (Path: file, IsFound: true))
            : [(Path: path, IsFound: false)]).ToList();
        return files.CountBy(file => Full(file.Path)).FirstOrDefault(count => count.Value > 1).Key is { } twice
            ? throw new InputException($"{twice} is given twice, which would double its rows.")
            : files.Count > 0 ? files : throw new InputException("No table is named.");
    }

    public static string NameOf(IReadOnlyList<string> paths) => paths is [var only] ? TableFile.NameOf(only) : $"{paths[0]} and {paths.Count - 1} more";

    /// <summary>A file's name without its folder and extensions.</summary>
    public static string Stem(string path) => Path.GetFileNameWithoutExtension(Unpacked(path));

    private static string Unpacked(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    private static List<string> InFolder(string folder)
    {
        // Names that begin with ~ are Excel's locks, and with _ the markers beside Parquet parts.
        var files = Directory.EnumerateFiles(folder, "*", new EnumerationOptions())
            .Where(file => Path.GetFileName(file)[0] is not ('.' or '~' or '_') && Extensions.Contains(Path.GetExtension(Unpacked(file)), StringComparer.OrdinalIgnoreCase))
            .Order(StringComparer.Ordinal).OrderBy(Padded, StringComparer.Ordinal).ToList();
        return files.Count > 0 ? files : throw new InputException($"{folder} is a folder without tables. Their names must end in {string.Join(", ", Extensions)}, or in that and .gz.");
    }

    private static string Padded(string path) => System.Text.RegularExpressions.Regex.Replace(path, "[0-9]+", digits => digits.Value.PadLeft(20, '0'));
}
