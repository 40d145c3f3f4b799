using System.Text;

namespace Ehmfm;

/// <summary>Writes text files so that a failure leaves earlier ones as they were.</summary>
internal static class OutputFiles
{
    /// <summary>Writes every file under a temporary name, and renames them only when all are complete.</summary>
    public static void Write(params (string Path, Action<TextWriter> Content)[] files)
    {
        var drafts = Array.ConvertAll(files, file => $"{file.Path}.{Path.GetRandomFileName()}.tmp");
        try
        {
            foreach (var (file, draft) in files.Zip(drafts))
            {
                Create(draft, file.Content);
            }

            foreach (var (file, draft) in files.Zip(drafts))
            {
                File.Move(draft, file.Path, overwrite: true);
            }
        }
        finally
        {
            foreach (var draft in drafts.Where(File.Exists))
            {
                File.Delete(draft);
            }
        }
    }

    /// <summary>Writes a new file in UTF-8, and returns once it is on the disk.</summary>
    public static void Create(string path, Action<TextWriter> content)
    {
        using var stream = new FileStream(path, FileMode.CreateNew, FileAccess.Write);
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16) { NewLine = "\n" };
        content(writer);
        writer.Flush();
        stream.Flush(flushToDisk: true);
    }
}
