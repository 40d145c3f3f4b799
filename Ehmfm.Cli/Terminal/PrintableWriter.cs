using System.Text;

namespace Ehmfm.Cli;

/// <summary>Standard output where it is a terminal. A table's ids go to a file as they came, but must not steer a screen.</summary>
internal sealed class PrintableWriter(TextWriter terminal) : TextWriter
{
    public override Encoding Encoding => terminal.Encoding;

    public override void Write(char value) => terminal.Write(value is '\n' || !Streams.Steers(value) ? value : '?');

    public override void Flush() => terminal.Flush();
}
