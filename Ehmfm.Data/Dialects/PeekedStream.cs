namespace Ehmfm.Data;

/// <summary>A stream whose first bytes can be looked at before it is read, even if it is a pipe. It owns its source.</summary>
internal sealed class PeekedStream : ForwardStream
{
    private const int HeadLength = 4096;
    private readonly Stream source;
    private ReadOnlyMemory<byte> waiting;

    public PeekedStream(Stream source)
    {
        this.source = source;
        var head = new byte[HeadLength];
        Head = waiting = head.AsMemory(0, source.ReadAtLeast(head, HeadLength, throwOnEndOfStream: false));
    }

    public ReadOnlyMemory<byte> Head { get; }

    public long BytesRead { get; private set; }

    /// <summary>Whether a read has found nothing more.</summary>
    public bool Ended { get; private set; }

    /// <summary>Gives a stream that has ended some more bytes.</summary>
    public void Append(byte[] bytes) => waiting = bytes;

    /// <summary>The whole content, for formats that are read out of order.</summary>
    public Stream Seekable()
    {
        if (source.CanSeek && source.Position == Head.Length)
        {
            source.Position = 0;
            return source;
        }

        var copy = new MemoryStream();
        CopyTo(copy);
        copy.Position = 0;
        return copy;
    }

    public override int Read(Span<byte> buffer)
    {
        var count = Math.Min(buffer.Length, waiting.Length);
        waiting.Span[..count].CopyTo(buffer);
        waiting = waiting[count..];
        if (count == 0 && !Ended && !buffer.IsEmpty)
        {
            count = source.Read(buffer);
            Ended = count == 0;
        }

        BytesRead += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }
}
