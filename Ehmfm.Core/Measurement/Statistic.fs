namespace Ehmfm.Core

/// Gathers one state's weighted sums from tiles. It holds scratch memory, so each worker has its own.
type internal IGatherer =
    /// Adds the tile that was last loaded, with each row's posterior weight.
    abstract Add: density: StateDensity * complete: bool * weights: Columns * sums: PartialSums -> unit

/// A kind of sufficient statistic: a flat array of sums over rows for each state, so that any shares of the rows add up.
type internal IStatistic =
    abstract Length: features: int * factors: int -> int
    abstract Gatherer: tile: FactorTile * arena: Arena * features: int * factors: int -> IGatherer
