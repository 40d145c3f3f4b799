using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Ehmfm.Wearables;

/// <summary>
/// An external merge sort: takes a file's samples in any order, and gives back each subject's in order of time, in little memory.
/// Samples with one time keep the order of the file.
/// </summary>
internal sealed class Spool : IDisposable
{
    private const int ReadLength = 256;

    private readonly SafeFileHandle file;
    private readonly List<List<Run>> runs = [];
    private long written;

    /// <summary>Takes in every sample.</summary>
    /// <param name="samples">Their subjects are numbered from 0.</param>
    /// <param name="chunkLength">How many are sorted in memory at a time.</param>
    public Spool(IEnumerable<Sample> samples, int chunkLength = 1 << 16)
    {
        var path = Path.GetTempFileName();
        file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);

        // The open handle keeps the data, so not even a killed process leaves someone's recording behind.
        File.Delete(path);
        var chunk = ArrayPool<Sample>.Shared.Rent(chunkLength);
        try
        {
            var count = 0;
            foreach (var sample in samples)
            {
                chunk[count++] = sample;
                if (count == chunkLength)
                {
                    Write(chunk, count);
                    count = 0;
                }
            }

            Write(chunk, count);
        }
        catch
        {
            file.Dispose();
            throw;
        }
        finally
        {
            ArrayPool<Sample>.Shared.Return(chunk);
        }
    }

    /// <summary>The samples of one subject, from all the spools that hold some.</summary>
    public static IEnumerable<Sample> Merge(IEnumerable<(Spool Spool, int Subject)> parts, CancellationToken cancellation)
    {
        // A run gets its buffer only when its turn comes, so a file that is in order needs one at a time.
        var waiting = new PriorityQueue<(Spool Spool, Run Run, Sample[]? Buffer, int Taken), (double Time, int Order)>();
        foreach (var (spool, subject) in parts)
        {
            foreach (var run in spool.runs.ElementAtOrDefault(subject) ?? [])
            {
                waiting.Enqueue((spool, run, null, 0), (run.FirstTime, waiting.Count));
            }
        }

        while (waiting.TryDequeue(out var turn, out var place))
        {
            var (buffer, taken) = (turn.Buffer ?? new Sample[Math.Min(ReadLength, turn.Run.Count)], turn.Taken);
            var rival = waiting.TryPeek(out _, out var next) ? next : (Time: double.PositiveInfinity, Order: 0);
            for (var loaded = turn.Buffer is not null; taken < turn.Run.Count; taken++, loaded = false)
            {
                if (taken % ReadLength == 0 && !loaded)
                {
                    cancellation.ThrowIfCancellationRequested();
                    turn.Spool.Read(turn.Run.Position + taken, buffer.AsSpan(0, Math.Min(ReadLength, turn.Run.Count - taken)));
                }

                var sample = buffer[taken % ReadLength];
                if (sample.Time > rival.Time || (sample.Time == rival.Time && place.Order > rival.Order))
                {
                    waiting.Enqueue((turn.Spool, turn.Run, buffer, taken), (sample.Time, place.Order));
                    break;
                }

                yield return sample;
            }
        }
    }

    public void Dispose() => file.Dispose();

    private static bool InOrder(ReadOnlySpan<Sample> samples)
    {
        for (var index = 1; index < samples.Length; index++)
        {
            if (samples[index].Subject == samples[index - 1].Subject ? samples[index].Time < samples[index - 1].Time : samples[index].Subject < samples[index - 1].Subject)
            {
                return false;
            }
        }

        return true;
    }

    private static void Sort(Span<Sample> samples)
    {
        var keys = ArrayPool<(int, double, int)>.Shared.Rent(samples.Length);
        for (var index = 0; index < samples.Length; index++)
        {
            keys[index] = (samples[index].Subject, samples[index].Time, index);
        }

        keys.AsSpan(0, samples.Length).Sort(samples);
        ArrayPool<(int, double, int)>.Shared.Return(keys);
    }

    private void Write(Sample[] chunk, int count)
    {
        var samples = chunk.AsSpan(0, count);
        if (!InOrder(samples))
        {
            Sort(samples);
        }

        RandomAccess.Write(file, MemoryMarshal.AsBytes(samples), written * Unsafe.SizeOf<Sample>());
        for (int first = 0, end = 1; end <= count; end++)
        {
            var subject = samples[first].Subject;
            if (end == count || samples[end].Subject != subject)
            {
                while (runs.Count <= subject)
                {
                    runs.Add([]);
                }

                runs[subject].Add(new Run(written + first, end - first, samples[first].Time));
                first = end;
            }
        }

        written += count;
    }

    private void Read(long position, Span<Sample> samples)
    {
        var bytes = MemoryMarshal.AsBytes(samples);
        for (var done = 0; done < bytes.Length;)
        {
            var read = RandomAccess.Read(file, bytes[done..], (position * Unsafe.SizeOf<Sample>()) + done);
            done += read > 0 ? read : throw new EndOfStreamException("A temporary file was cut short.");
        }
    }

    /// <summary>Samples of one subject that lie together in the file, in order.</summary>
    private sealed record Run(long Position, int Count, double FirstTime);
}
