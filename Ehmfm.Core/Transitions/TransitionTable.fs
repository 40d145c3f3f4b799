namespace Ehmfm.Core

open System

/// The expected log-probability of the moves, h(B) = sum n log P, with its derivatives in B. They add up over groups.
[<NoComparison; NoEquality>]
type internal TransitionScore =
    {
        Objective: float
        Gradient: float[]
        Information: float[,]
    }

/// What a step in B needs from the groups.
type internal ITransitionObjective =
    abstract Chain: Chain
    abstract Continuous: bool
    abstract Value: coefficients: float[] -> float
    abstract Score: coefficients: float[] -> TransitionScore

/// One worker's chain rule from a batch's derivatives in eta to those in B.
/// The sums are the objective, the gradient, and for each pair of moves the packed products of the terms.
[<Sealed>]
type private ScoreGatherer(batch: Batch, arena: Arena, continuous: bool) =
    let kernels = batch.Kernels
    let moves = batch.Chain.Moves
    let terms = batch.TermCount
    let pairs = Dense.triangle terms
    let square = batch.Chain.States * batch.Chain.States
    let products = arena.Columns pairs
    let partial = arena.PartialSums pairs

    let add (sums: float[]) (offset: int) (weight: Columns) (source: Columns) (count: int) : unit =
        kernels.Accumulate(partial, weight, source, count)
        kernels.Drain(Span(sums, offset, count), partial)

    member _.Batch = batch

    member _.AddObjective(counts: Columns, sums: float[]) =
        let logs = batch.Scratch
        kernels.Clamp(logs, batch.Probabilities, 1e-300, 1.0, square)
        kernels.Log(logs, logs, square)
        kernels.Inner(logs[square], logs, 1, counts, 1, square)
        add sums 0 logs[square] batch.Terms 1

    member _.AddDerivatives(sums: float[]) =
        for term in 0 .. terms - 1 do
            kernels.Scale(products[Dense.packed term 0], batch.Terms, batch.Terms[term], term + 1)

        for m in 0 .. moves.Length - 1 do
            add sums (1 + m * terms) batch.Score[m] batch.Terms terms

            for other in 0..m do
                if continuous || moves[other].From = moves[m].From then
                    let pair = Dense.packed m other
                    add sums (1 + moves.Length * terms + pair * pairs) batch.Information[pair] products pairs

/// Every group's transition matrix and expected pair counts.
[<Sealed>]
type internal TransitionTable<'T when 'T: struct and 'T :> ITransitions>
    (machine: Machine, arena: Arena, transitions: 'T, chain: Chain, panel: TiledPanel) =
    let groups = panel.Groups
    let terms = panel.Sequences.Terms
    let square = chain.States * chain.States
    let width = chain.Moves.Length * terms
    let tiles = Tile.count groups.Count
    let matrices = Array.zeroCreate<float>(Checked.(*) groups.Count square)
    let counts = arena.Columns(tiles * square)
    let mutable evaluatedAt: float[] voption = ValueNone

    /// Fixed shares of the tiles, summed in order.
    let shares = min 16 ((tiles + 3) / 4)
    let length = 1 + width + Dense.triangle chain.Moves.Length * Dense.triangle terms
    let shareSums = lazy (Array.init shares (fun _ -> Array.zeroCreate<float> length))

    let gatherers =
        Array.init (Machine.workers machine shares) (fun _ ->
            ScoreGatherer(Batch(machine.Kernels, arena, chain, terms), arena, transitions.Continuous))

    let evaluate (batch: Batch) (coefficients: float[]) (tile: int) (derivatives: bool) : unit =
        batch.Terms <- groups.Tiles[tile * (terms + 1)]
        batch.Coefficients <- coefficients

        batch.Counts <-
            if derivatives then
                ValueSome counts[tile * square]
            else
                ValueNone

        transitions.Evaluate batch
        let first = tile * Tile.Rows

        for entry in 0 .. square - 1 do
            let column = batch.Probabilities[entry]

            for group in first .. min groups.Count (first + Tile.Rows) - 1 do
                matrices[group * square + entry] <- column.Get(group - first)

    /// Recomputes every matrix, and calls `gather gatherer share tile` while each tile's batch is at hand.
    let sweep (coefficients: float[]) (derivatives: bool) (gather: ScoreGatherer -> int -> int -> unit) : unit =
        evaluatedAt <- ValueNone

        Machine.share machine shares (fun worker share ->
            for tile in share..shares .. tiles - 1 do
                evaluate gatherers[worker].Batch coefficients tile derivatives
                gather gatherers[worker] share tile)

        evaluatedAt <- ValueSome coefficients

    let total (coefficients: float[]) (derivatives: bool) : float[] =
        let sums = shareSums.Value
        let result = Array.zeroCreate<float>(if derivatives then length else 1)

        for share in sums do
            Array.Clear(share, 0, result.Length)

        sweep coefficients derivatives (fun gatherer share tile ->
            gatherer.AddObjective(counts[tile * square], sums[share])

            if derivatives then
                gatherer.AddDerivatives sums[share])

        for share in sums do
            Dense.addScaled result 1.0 share

        result

    /// Each group's P, row by row. The array is reused by the next call of any member.
    member _.Matrices(coefficients: float[]) : float[] =
        match evaluatedAt with
        | ValueSome last when obj.ReferenceEquals(last, coefficients) -> ()
        | _ -> sweep coefficients false (fun _ _ _ -> ())

        matrices

    /// Replaces the pair counts with the sum of the blocks', each laid out as that block's Groups.
    member _.SetCounts(blockCounts: float[][]) =
        counts.Span(tiles * square).Clear()

        for block in panel.Blocks do
            let source = blockCounts[block.Index]

            for local in 0 .. block.Groups.Length - 1 do
                let tile = counts[block.Groups[local] / Tile.Rows * square]
                let lane = block.Groups[local] % Tile.Rows

                for entry in 0 .. square - 1 do
                    tile[entry].Set(lane, tile[entry].Get lane + source[local * square + entry])

    interface ITransitionObjective with
        member _.Chain = chain
        member _.Continuous = transitions.Continuous
        member _.Value coefficients = (total coefficients false)[0]

        member _.Score coefficients =
            let sums = total coefficients true

            {
                Objective = sums[0]
                Gradient = Array.sub sums 1 width
                Information =
                    Dense.init width width (fun u v ->
                        let pair = Dense.packed (u / terms) (v / terms)
                        sums[1 + width + pair * Dense.triangle terms + Dense.packed (u % terms) (v % terms)])
            }
