namespace Ehmfm;

/// <summary>A folder in which a grid, a study or a run on a cluster keeps each task that it finishes, so that a run that was broken off can go on.</summary>
/// <param name="Folder">A folder for this alone. It is made when needed.</param>
/// <param name="Resume">
/// Whether to use what the folder holds, which gives the results of an unbroken run and is refused if the data or options differ.
/// Otherwise an earlier checkpoint there is discarded.
/// </param>
public sealed record Checkpoint(string Folder, bool Resume = false)
{
    /// <summary>Removes the checkpoint, once the results are safe. Files that are not its own stay.</summary>
    public void Discard() => FileJournal.Discard(Folder);
}
