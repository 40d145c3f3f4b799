module internal Ehmfm.Core.Assignment

/// The column for each row of a square matrix that gives the least total cost, no column twice.
/// The Hungarian method: each new row is placed along a shortest augmenting path in the reduced costs.
let cheapest (cost: float[,]) : int[] =
    let order = Dense.rows cost
    let rowPrice = Array.zeroCreate<float> order
    // Column `order` is where the new row waits.
    let columnPrice = Array.zeroCreate<float>(order + 1)
    let holder = Array.create (order + 1) -1

    for newcomer in 0 .. order - 1 do
        let slack = Array.create order infinity
        let cameFrom = Array.create order order
        let visited = Array.create (order + 1) false
        let mutable column = order
        holder[order] <- newcomer

        while holder[column] >= 0 do
            let row = holder[column]
            visited[column] <- true

            let candidates =
                [| 0 .. order - 1 |] |> Array.filter (fun other -> not visited[other])

            for other in candidates do
                if cost[row, other] - rowPrice[row] - columnPrice[other] < slack[other] then
                    slack[other] <- cost[row, other] - rowPrice[row] - columnPrice[other]
                    cameFrom[other] <- column

            column <- candidates |> Array.minBy (fun other -> slack[other])
            let step = slack[column]

            for other in 0..order do
                if visited[other] then
                    rowPrice[holder[other]] <- rowPrice[holder[other]] + step
                    columnPrice[other] <- columnPrice[other] - step
                else
                    slack[other] <- slack[other] - step

        while column < order do
            holder[column] <- holder[cameFrom[column]]
            column <- cameFrom[column]

    Array.init order (fun row -> System.Array.IndexOf(holder, row))
