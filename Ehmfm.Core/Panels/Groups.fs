namespace Ehmfm.Core

open System
open System.Collections.Generic

/// Rows that share their design terms and gap share a transition matrix, which is computed once for the group.
[<NoComparison; NoEquality>]
type internal Groups =
    {
        Count: int
        /// The group of the move into each row; -1 on a subject's first row.
        OfRow: int[]
        /// For each tile of groups, the columns of the terms and then that of the gap.
        Tiles: Columns
    }

module internal Groups =
    let private sameMove (continuous: bool) (sequences: Sequences) : IEqualityComparer<int> =
        let terms = sequences.Terms

        { new IEqualityComparer<int> with
            member _.Equals(a, b) =
                (not continuous || sequences.Gaps[a] = sequences.Gaps[b])
                && ReadOnlySpan(sequences.Design, a * terms, terms)
                    .SequenceEqual(ReadOnlySpan(sequences.Design, b * terms, terms))

            member _.GetHashCode row =
                let mutable hash = if continuous then sequences.Gaps[row].GetHashCode() else 0

                for cell in row * terms .. (row + 1) * terms - 1 do
                    hash <- HashCode.Combine(hash, sequences.Design[cell].GetHashCode())

                hash
        }

    let create (arena: Arena) (continuous: bool) (scaling: Scaling) (sequences: Sequences) : Groups =
        let firstOfKind = HashSet<int>(sameMove continuous sequences)
        let ofRow = Array.create sequences.Rows -1
        let examples = ResizeArray<int>()
        let arrivals = Sequences.arrivals sequences

        for row in arrivals do
            if not (firstOfKind.TryGetValue(row, &ofRow[row])) then
                firstOfKind.Add row |> ignore<bool>
                examples.Add row
                ofRow[row] <- row

        // A tile's exponentials all take as many squarings as its longest gap needs, so like gaps go together.
        examples.Sort(fun a b ->
            match compare sequences.Gaps[a] sequences.Gaps[b] with
            | 0 -> compare a b
            | order -> order)

        let terms = sequences.Terms
        let tiles = arena.Columns(Tile.count examples.Count * (terms + 1))
        let groupOfExample = Array.zeroCreate<int> sequences.Rows

        for group in 0 .. examples.Count - 1 do
            let row = examples[group]
            let tile = tiles[group / Tile.Rows * (terms + 1)]
            groupOfExample[row] <- group
            tile[terms].Set(group % Tile.Rows, sequences.Gaps[row] / scaling.Time)

            for term in 0 .. terms - 1 do
                let value = sequences.Design[row * terms + term] - scaling.Terms.Centers[term]
                tile[term].Set(group % Tile.Rows, value / scaling.Terms.Scales[term])

        for row in arrivals do
            ofRow[row] <- groupOfExample[ofRow[row]]

        {
            Count = examples.Count
            OfRow = ofRow
            Tiles = tiles
        }
