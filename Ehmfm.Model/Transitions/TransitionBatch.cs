using Ehmfm.Core;

namespace Ehmfm;

/// <summary>
/// <see cref="Rows"/> rows of design terms on their way to transition matrices, laid out column by column for vector code.
/// Moves and terms are offsets from 0. Only moves that can happen are counted, so a forbidden one needs no care.
/// </summary>
public readonly ref struct TransitionBatch
{
    /// <summary>The length of every column. It is a multiple of every vector's length.</summary>
    public const int Rows = Tile.Rows;

    private readonly Batch batch;

    internal TransitionBatch(Batch batch) => this.batch = batch;

    /// <summary>The number of moves.</summary>
    public int MoveCount => batch.Chain.Moves.Length;

    /// <summary>The number of terms, of which the first is the intercept.</summary>
    public int TermCount => batch.TermCount;

    /// <summary>One term of every row. During a fit, terms are centred and scaled, and the coefficients are to match.</summary>
    public ReadOnlySpan<double> Term(int term) => batch.Terms[Index(term, TermCount)].Span(1);

    /// <summary>A move's coefficient for each term.</summary>
    public ReadOnlySpan<double> Coefficients(int move) => batch.Coefficients.AsSpan(Index(move, MoveCount) * TermCount, TermCount);

    /// <summary>Where a move's x'B goes, for every row.</summary>
    public Span<double> Predictor(int move) => batch.Predictors[Index(move, MoveCount)].Span(1);

    /// <summary>Takes the predictors as log odds against staying, and computes the matrices and what derivatives the engine needs.</summary>
    public void ApplyLogits() => Logits.apply(batch);

    /// <summary>Takes the predictors as log rates, and computes the matrices and what derivatives the engine needs.</summary>
    public void ApplyIntensities() => Intensities.apply(batch);

    /// <summary>Fills the predictors for terms that are known only at run time.</summary>
    internal void Predict() => batch.Predict();

    private static int Index(int index, int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, count);
        return index;
    }
}
