using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Ehmfm.Core;

namespace Ehmfm;

/// <summary>
/// Rows of design terms on their way to transition matrices, laid out column by column with a row in each vector lane.
/// Moves and terms are offsets from 0. Only moves that can happen are counted, so a forbidden one needs no care.
/// </summary>
public readonly ref struct TransitionBatch
{
    /// <summary>The vectors in every column. A processor with narrower ones takes each in parts.</summary>
    public const int Vectors = Tile.Rows / 8;

    private readonly Batch batch;

    internal TransitionBatch(Batch batch) => this.batch = batch;

    /// <summary>The number of moves.</summary>
    public int MoveCount => batch.Chain.Moves.Length;

    /// <summary>The number of terms, of which the first is the intercept.</summary>
    public int TermCount => batch.TermCount;

    /// <summary>One term of every row. During a fit, terms are centred and scaled, and the coefficients are to match.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<Vector512<double>> Term(int term) => AsVectors(batch.Terms[Index(term, TermCount)]);

    /// <summary>A move's coefficient for each term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<double> Coefficients(int move) => batch.Coefficients.AsSpan(Index(move, MoveCount) * TermCount, TermCount);

    /// <summary>Where a move's x'B goes, for every row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Vector512<double>> Predictor(int move) => AsVectors(batch.Predictors[Index(move, MoveCount)]);

    /// <summary>Guards a model whose terms are unrolled against a batch of other terms.</summary>
    public void RequireTerms(int count) => ArgumentOutOfRangeException.ThrowIfNotEqual(TermCount, count);

    /// <summary>Takes the predictors as log odds against staying, and computes the matrices and what derivatives the engine needs.</summary>
    public void ApplyLogits() => Logits.apply(batch);

    /// <summary>Takes the predictors as log rates, and computes the matrices and what derivatives the engine needs.</summary>
    public void ApplyIntensities() => Intensities.apply(batch);

    /// <summary>Fills the predictors for terms that are known only at run time.</summary>
    internal void Predict() => batch.Predict();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector512<double>> AsVectors(Columns column) =>
        MemoryMarshal.CreateSpan(ref Unsafe.As<double, Vector512<double>>(ref MemoryMarshal.GetReference(column.Span(1))), Vectors);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Index(int index, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, count);
        return index;
    }
}
