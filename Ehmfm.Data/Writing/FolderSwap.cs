namespace Ehmfm.Data;

/// <summary>
/// Puts a complete set of drafts in the place of an earlier run's files, by renaming alone. The earlier files all leave before a new one
/// arrives, and the model leaves first and arrives last: a folder never mixes two runs, and one that has a model is complete.
/// </summary>
internal sealed class FolderSwap(string folder, string drafts, string earlier)
{
    private readonly Stack<(string From, string To)> done = [];

    /// <summary>Gives a warning for each file that was kept under another name. A failure undoes every step.</summary>
    public List<string> Run(IReadOnlyList<string> names)
    {
        var own = OwnFiles.Find(folder);
        var warnings = new List<string>();
        try
        {
            foreach (var name in own.Keys.Union(names).Union([OwnFiles.List]).OrderByDescending(Arrival).Where(name => File.Exists(Path.Combine(folder, name))))
            {
                var path = Path.Combine(folder, name);
                var isOurs = name == OwnFiles.List || own.GetValueOrDefault(name);
                Move(path, isOurs ? Path.Combine(earlier, name) : FreePath(path));
                if (!isOurs)
                {
                    warnings.Add($"{path} {(own.ContainsKey(name) ? "was changed after an earlier run" : "has the name of a result")}, so it is kept as {done.Peek().To}.");
                }
            }

            foreach (var name in names.OrderBy(Arrival))
            {
                Move(Path.Combine(drafts, name), Path.Combine(folder, name));
            }
        }
        catch
        {
            while (done.TryPop(out var move))
            {
                File.Move(move.To, move.From);
            }

            throw;
        }

        RemoveEmptied(own.Keys);
        return warnings;
    }

    /// <summary>The list comes first, so that whatever follows it is known as ours even if the process is killed.</summary>
    private static int Arrival(string name) => name == OwnFiles.List ? 0 : name == "model.json" ? 2 : 1;

    private static string FreePath(string path) =>
        Enumerable.Range(1, int.MaxValue).Select(number => $"{path}.kept{(number == 1 ? "" : number)}").First(kept => !Path.Exists(kept));

    private void Move(string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(to)!);
        File.Move(from, to);
        done.Push((from, to));
    }

    private void RemoveEmptied(IEnumerable<string> names)
    {
        foreach (var name in names)
        {
            for (var inner = Path.GetDirectoryName(name); !string.IsNullOrEmpty(inner); inner = Path.GetDirectoryName(inner))
            {
                var subfolder = new DirectoryInfo(Path.Combine(folder, inner));
                if (subfolder is { Exists: true, LinkTarget: null } && !subfolder.EnumerateFileSystemInfos().Any())
                {
                    subfolder.Delete();
                }
            }
        }
    }
}
