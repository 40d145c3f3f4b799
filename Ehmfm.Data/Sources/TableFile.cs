namespace Ehmfm.Data;

/// <summary>Opens a table by what its first bytes say it is, whatever its name. A format's library is loaded only for a file that needs it.</summary>
internal static class TableFile
{
    /// <summary>The path that stands for standard input.</summary>
    public const string StandardInput = "-";

    /// <param name="path">A file, or <see cref="StandardInput"/>.</param>
    /// <param name="options">The sheet and the encoding, if they are given.</param>
    /// <param name="fit">Tells the header by its names. Without it, the header is found by the shape of the rows.</param>
    /// <param name="bytes">The content, if it has been read already.</param>
    public static TableRows Open(string path, ReadOptions options, HeaderFit? fit, byte[]? bytes = null)
    {
        var (name, content) = (NameOf(path), Content(path, bytes));
        try
        {
            return content.Head.Span switch
            {
                [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..] => SheetRows.Open(content.Seekable(), name, options.Sheet, fit),
                [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, not (>= 0x20 and < 0x7F) or (byte)',', ..] => ParquetRows.Open(content.Seekable(), name),
                _ => new DelimitedRows(new DecodedText(content, options.Encoding), name, fit),
            };
        }
        catch
        {
            content.Dispose();
            throw;
        }
    }

    /// <summary>A file's text, unpacked and decoded, for formats that have no header.</summary>
    public static DecodedText OpenText(string path, string? encoding) => new(Content(path, null), encoding);

    /// <summary>All the bytes of a pipe, which can be read only once. Null for a file.</summary>
    public static byte[]? Drain(string path)
    {
        using var source = Source(path);
        if (source.CanSeek)
        {
            return null;
        }

        using var copy = new MemoryStream();
        source.CopyTo(copy);
        return copy.ToArray();
    }

    public static string NameOf(string path) => path == StandardInput ? "standard input" : path;

    /// <summary>Runs a library's parser. Each has its own ways to fail on a damaged file, and all of them mean the same to the user.</summary>
    public static T Parse<T>(string name, string kind, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (Exception cause) when (cause is not (InputException or OperationCanceledException))
        {
            throw new InputException($"{name} cannot be read as {kind}: it is damaged, protected by a password, or something else. {cause.Message}", cause);
        }
    }

    private static Stream Source(string path) => path == StandardInput ? Console.OpenStandardInput() : InputFile.Open(path);

    private static PeekedStream Content(string path, byte[]? bytes)
    {
        var file = new PeekedStream(bytes is null ? Source(path) : new MemoryStream(bytes));
        try
        {
            return file.Head.Span is [0x1F, 0x8B, ..] ? new PeekedStream(new UnpackedStream(file, NameOf(path))) : file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
