namespace Ehmfm.Core

/// What the recursions see of one block: probabilities, and nothing of the models behind them.
[<Struct; NoComparison; NoEquality>]
type internal Trellis =
    {
        Block: Block
        Work: BlockWork
        Initial: float[]
        /// Each group's P, row by row.
        Matrices: float[]
    }

    member this.States = this.Initial.Length

    /// Where the matrix of the move into a row starts in Matrices.
    member this.Matrix(row: int) =
        this.Block.Groups[this.Block.Arrivals[row]] * this.States * this.States

    member this.LogTransition(row: int, origin: int, destination: int) =
        log this.Matrices[this.Matrix row + origin * this.States + destination]

    member this.LogDensity(row: int, state: int) =
        this.Work.LogDensities.Get(state * this.Work.Stride + this.Block.Slots[row])

    member this.Weight(row: int, state: int) =
        this.Work.Weights.Get(state * this.Work.Stride + this.Block.Slots[row])

    member this.SetWeight(row: int, state: int, weight: float) =
        this.Work.Weights.Set(state * this.Work.Stride + this.Block.Slots[row], weight)
