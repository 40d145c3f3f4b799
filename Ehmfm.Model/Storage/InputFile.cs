using System.Text;

namespace Ehmfm;

/// <summary>Opens a file that the user named.</summary>
internal static class InputFile
{
    /// <summary>A file's whole text. A longer one is refused without being held.</summary>
    public static string ReadText(string path, int mostCharacters)
    {
        using var file = Open(path);
        using var reader = new StreamReader(file);
        var (text, block) = (new StringBuilder(), new char[1 << 14]);
        var isTooLong = file.CanSeek && file.Length > mostCharacters;
        while (!isTooLong && reader.Read(block) is > 0 and var count)
        {
            isTooLong = text.Append(block, 0, count).Length > mostCharacters;
        }

        return isTooLong ? throw new InputException($"{path} is larger than {mostCharacters >> 20} MB, which is the limit. Check that it is the right file.") : text.ToString();
    }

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
