namespace Ehmfm.Data;

/// <summary>A column that is known to be numeric before it is read. Its text is never kept.</summary>
internal sealed class NumberCells(string name, Place place, MissingCodes missing)
{
    /// <summary>Chunks, because a growing list would briefly need three times the column's memory.</summary>
    public const int ChunkRows = 1 << 14;

    private readonly List<double[]> chunks = [];
    private double[] chunk = [];
    private int count;
    private int partStart;
    private bool hasWholes;

    // For each mark, a bit for each row of this file that has it in doubt. Such a row holds the reading as a fraction.
    private List<ulong>[] doubtful = [[], []];
    private (int Row, string Cell)? firstDoubt;

    public string Name => name;

    /// <summary>The decimal mark in the file being read, once it is known.</summary>
    public DecimalMark? Mark { get; private set; }

    public void BeginPart(DecimalMark? given) => (Mark, partStart, hasWholes, firstDoubt, doubtful) = (given, count, false, null, [[], []]);

    public void Add(double number)
    {
        var at = count++ % ChunkRows;
        if (at == 0)
        {
            // Later chunks are pinned, so that the collector can give each back without moving the others.
            chunks.Add(chunk = chunks.Count == 0 ? new double[16] : GC.AllocateUninitializedArray<double>(ChunkRows, pinned: true));
        }
        else if (at == chunk.Length)
        {
            Array.Resize(ref chunk, 2 * at);
            chunks[0] = chunk;
        }

        chunk[at] = number;
    }

    public void Add(ReadOnlySpan<char> cell)
    {
        if (WrittenNumber.TryPlain(cell, Mark ?? DecimalMark.Point, out var number) && (Mark is not null || !cell.Contains('.')))
        {
            hasWholes = true;
            Add(number);
        }
        else
        {
            Add(cell.IsEmpty ? double.NaN : Unusual(cell));
        }
    }

    /// <summary>Settles the file's doubtful cells, and then blanks its missing codes.</summary>
    public void EndPart(NumberStyle style, string file)
    {
        if (firstDoubt is var (row, cell))
        {
            var written = doubtful[0].Count == 0 ? DecimalMark.Comma : doubtful[1].Count == 0 ? DecimalMark.Point : (DecimalMark?)null;
            var mark = Mark ?? style.Settle(written, hasWholes) ?? throw place.Error(row, name, NumberStyle.Doubt(cell));
            if (Mark is null && style.Guesses)
            {
                place.Warnings.Add(style.Guess(file, name, cell));
            }

            var grouped = doubtful[1 - (int)mark];
            for (var index = 0; index < 64 * grouped.Count; index++)
            {
                if (((grouped[index / 64] >> (index % 64)) & 1) != 0)
                {
                    At(partStart + index) = WrittenNumber.InThousands(At(partStart + index));
                }
            }
        }

        for (var index = partStart; index < count && missing.HasNumbers; index++)
        {
            At(index) = missing.Contains(At(index)) ? double.NaN : At(index);
        }
    }

    public LikelyCodes Codes()
    {
        var likely = new LikelyCodes();
        for (var start = 0; start < count; start += ChunkRows)
        {
            likely.Add(chunks[start / ChunkRows].AsSpan(0, Math.Min(ChunkRows, count - start)));
        }

        return likely;
    }

    /// <summary>Hands a chunk over for good.</summary>
    public double[] Take(int index)
    {
        var taken = chunks[index];
        chunks[index] = chunk = [];
        return taken;
    }

    private ref double At(int row) => ref chunks[row / ChunkRows][row % ChunkRows];

    private double Unusual(ReadOnlySpan<char> cell)
    {
        cell = TextCells.Unwrapped(cell);
        if (missing.Contains(cell))
        {
            return double.NaN;
        }

        var written = WrittenNumber.Parse(cell) ?? throw place.Unexpected(count, name, "a number", cell.ToString());
        if (Mark is { } mark)
        {
            return written.With(mark) ?? throw place.Unexpected(count, name, "a number", cell.ToString(), NumberStyle.Conflict(written));
        }

        if (written.IsDoubtful)
        {
            var (bits, index) = (doubtful[(int)written.Mark!], count - partStart);
            while (bits.Count <= index / 64)
            {
                bits.Add(0);
            }

            bits[^1] |= 1UL << (index % 64);
            firstDoubt ??= (count, cell.ToString());
        }
        else
        {
            Mark = written.Mark;
        }

        return written.Value;
    }
}
