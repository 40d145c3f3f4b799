namespace Ehmfm.Core

open System

/// A tile of groups on its way from design terms to transition matrices. Matrices are columns, row by row.
[<Sealed>]
type internal Batch(kernels: Kernels, arena: Arena, chain: Chain, terms: int) =
    let states = chain.States
    let moves = chain.Moves.Length
    let square = states * states
    let directions = lazy (arena.Columns(moves * square))
    let exponential = lazy (MatrixExponential(kernels, arena, states))
    let score = lazy (arena.Columns moves)
    let information = lazy (arena.Columns(Dense.triangle moves))

    member _.Kernels = kernels
    member _.Chain = chain
    member _.TermCount = terms

    /// In: the columns of the terms, and then that of the gap.
    member val Terms = Unchecked.defaultof<Columns> with get, set
    member this.Gap = this.Terms[terms]
    /// In: B, move by move.
    member val Coefficients: float[] = [||] with get, set
    /// In: the expected pair counts n, if Score and Information are wanted.
    member val Counts: Columns voption = ValueNone with get, set

    /// In: whether the information may be any that is no smaller than Fisher's. Intensities then couple no two moves.
    member val Rough = false with get, set

    /// eta = x'B for each move.
    member val Predictors = arena.Columns moves
    /// Out: P.
    member val Probabilities = arena.Columns square
    /// Out: the derivative of sum n log P in each move's eta.
    member _.Score = score.Value
    /// Out: the Fisher information in the etas, packed. Logits fill only the pairs of moves that share an origin.
    member _.Information = information.Value

    /// Scratch: three matrices and two vectors.
    member val Scratch = arena.Columns(3 * square + 2 * states)
    /// Scratch: a matrix for each move.
    member _.Directions = directions.Value
    member _.Exponential = exponential.Value
    member val Ones = Array.create states 1.0

    /// Fills Predictors for any number of terms.
    member this.Predict() =
        for move in 0 .. moves - 1 do
            kernels.Combine(this.Predictors[move], this.Terms, ReadOnlySpan(this.Coefficients, move * terms, terms))

    /// target = the sum of one row of a matrix.
    member this.RowSum(target: Columns, row: Columns) =
        kernels.Combine(target, row, ReadOnlySpan this.Ones)

/// The contract that the engine is generic over.
type internal ITransitions =
    /// Whether P depends on the gap. If not, the rows of P share no coefficient.
    abstract Continuous: bool
    /// Fills the batch's predictors, and from them its outputs.
    abstract Evaluate: batch: Batch -> unit
