namespace Ehmfm;

/// <summary>Opens a file that the user named.</summary>
internal static class InputFile
{
    public static FileStream Open(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        try
        {
            // A spreadsheet program may have the file open for writing.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16, FileOptions.SequentialScan);
        }
        catch (Exception cause) when (cause is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var reason = cause switch
            {
                _ when Directory.Exists(path) => "this is a folder, not a file.",
                FileNotFoundException or DirectoryNotFoundException or ArgumentException => "no such file.",
                _ => $"cannot be read. {cause.Message}",
            };
            throw new InputException($"{(path.Length == 0 ? "\"\"" : path)}: {reason}", cause);
        }
    }
}
