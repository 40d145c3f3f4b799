namespace Ehmfm.Data;

/// <summary>A file for <see cref="ResultFolder"/> to write. Its name is a path inside the folder, such as <c>figures/states.svg</c>.</summary>
public sealed class ResultFile
{
    private ResultFile(string name, Action<TextWriter, bool, CancellationToken> write)
    {
        Name = IsInside(name) ? name : throw new ArgumentException($"\"{name}\" is not the name of a visible file inside the folder.", nameof(name));
        Write = write;
    }

    /// <summary>The path inside the folder, with forward slashes.</summary>
    public string Name { get; }

    /// <summary>Writes the content, with formulas escaped or not.</summary>
    internal Action<TextWriter, bool, CancellationToken> Write { get; }

    /// <summary>A text file.</summary>
    public static ResultFile Text(string name, string content) => Text(name, writer => writer.Write(content));

    /// <summary>A text file whose content is made as it is written.</summary>
    public static ResultFile Text(string name, Action<TextWriter> content) => new(name, (writer, _, _) => content(writer));

    /// <summary>A CSV file.</summary>
    public static ResultFile Table(string name, ITable table) => new(name, (writer, escape, cancellation) => TableWriter.Write(table, writer, escape, cancellation));

    internal static bool IsInside(string name) =>
        !name.AsSpan().ContainsAny("\\:\r\n\0") && Array.TrueForAll(name.Split('/'), part => part.Length > 0 && part[0] != '.');
}
