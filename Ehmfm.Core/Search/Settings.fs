namespace Ehmfm.Core

/// How much a search may spend, counted in starts and never in seconds, so that it repeats exactly.
[<NoComparison>]
type internal Effort =
    {
        /// Starts from the data alone, before any move.
        Fresh: int
        /// Starts in all, even on easy data.
        Least: int
        Most: int
        /// On hard data, the search ends after this many starts without a gain.
        Patience: int
    }

[<NoComparison; NoEquality>]
type internal SearchSettings =
    {
        Chain: Chain
        /// For each state.
        Factors: int[]
        Algorithm: Algorithm
        Stopping: Stopping
        /// The kinds of fresh start, used in turn.
        Partitions: Partition[]
        Effort: Effort
        Seed: int
    }

/// Told how a search is going, from any of its threads.
type internal ISearchObserver =
    /// This many more tasks lie ahead: starts, or in a grid the work on cells.
    abstract Planned: tasks: int -> unit
    abstract Finished: tasks: int -> unit
    /// An iteration has reached this log-likelihood, or NaN if it is not that of the whole panel.
    abstract Iteration: logLikelihood: float -> unit

module internal Effort =
    /// Just this many starts, of which at most `fresh` come before the moves.
    let exactly (fresh: int) (starts: int) : Effort =
        {
            Fresh = min fresh starts
            Least = starts
            Most = starts
            Patience = 0
        }

    let adaptive: Effort =
        {
            Fresh = 8
            Least = 16
            Most = 600
            Patience = 240
        }

module internal Observer =
    /// Passes log-likelihoods on with a shift, and news of tasks only if they are the ones being counted.
    let adapt (shift: float) (tasks: bool) (observer: ISearchObserver) : ISearchObserver =
        { new ISearchObserver with
            member _.Planned count =
                if tasks then
                    observer.Planned count

            member _.Finished count =
                if tasks then
                    observer.Finished count

            member _.Iteration logLikelihood =
                observer.Iteration(logLikelihood + shift)
        }
