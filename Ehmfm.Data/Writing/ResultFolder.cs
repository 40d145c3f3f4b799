namespace Ehmfm.Data;

/// <summary>The folder that a fit's files go to.</summary>
public static class ResultFolder
{
    private static readonly string[] Files = ["model.json", "states.csv"];

    /// <summary>Checks, before a long fit, that nothing is in the way of its results. It creates nothing.</summary>
    /// <param name="folder">Where the results will go.</param>
    /// <param name="data">The table being fitted, which must not be one of the files that get replaced.</param>
    /// <exception cref="InputException">The results could not be written there.</exception>
    public static void Check(string folder, string data)
    {
        if (string.IsNullOrWhiteSpace(folder))
        {
            throw new InputException("The folder for the results has no name.");
        }

        for (var path = Path.GetFullPath(folder); path is not null; path = Path.GetDirectoryName(path))
        {
            if (File.Exists(path))
            {
                throw new InputException($"{folder} cannot hold the results, because {path} is a file. Name a folder.");
            }
        }

        foreach (var target in Files.Select(file => Path.Combine(folder, file)))
        {
            if (Directory.Exists(target) || (File.Exists(data) && Path.GetFullPath(target) == Path.GetFullPath(data)))
            {
                throw new InputException($"{target} is {(Directory.Exists(target) ? "a folder" : "the table being fitted")}, and a result has that name. Name another folder.");
            }
        }
    }

    /// <summary>Writes <c>model.json</c> and <c>states.csv</c>. Earlier files are replaced only once both are complete.</summary>
    public static void Write(string folder, FitResult fit, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(fit);
        Directory.CreateDirectory(folder);
        OutputFiles.Write(
            (Path.Combine(folder, Files[0]), writer => writer.Write(fit.Model.ToJson())),
            (Path.Combine(folder, Files[1]), writer => TableWriter.Write(fit.States.ToTable(), writer, cancellation)));
    }
}
