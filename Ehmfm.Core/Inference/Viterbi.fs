/// The most probable sequence of states. Ties go to the lower state.
module internal Ehmfm.Core.Viterbi

let inline private best (count: int) ([<InlineIfLambda>] value: int -> float) : int =
    let mutable index = 0
    let mutable highest = value 0

    for i in 1 .. count - 1 do
        let candidate = value i

        if candidate > highest then
            index <- i
            highest <- candidate

    index

/// Writes the block's rows of `path`. The weights are used for the best log-probability of ending in each state.
let decode (trellis: Trellis) (path: int[]) : unit =
    let block = trellis.Block
    let states = trellis.States

    let inline reach (row: int) (k: int) (j: int) =
        trellis.Weight(row - 1, k) + trellis.LogTransition(row, k, j)

    for subject in 0 .. block.Subjects - 1 do
        let first, last = block.Starts[subject], block.Starts[subject + 1] - 1

        for row in first..last do
            for j in 0 .. states - 1 do
                let before =
                    if row = first then
                        log trellis.Initial[j]
                    else
                        reach row (best states (fun k -> reach row k j)) j

                trellis.SetWeight(row, j, before + trellis.LogDensity(row, j))

        path[block.FirstRow + last] <- best states (fun j -> trellis.Weight(last, j))

        for row in last .. -1 .. first + 1 do
            path[block.FirstRow + row - 1] <- best states (fun k -> reach row k path[block.FirstRow + row])
