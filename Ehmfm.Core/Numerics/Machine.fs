namespace Ehmfm.Core

open System
open System.Runtime.ExceptionServices
open System.Threading
open System.Threading.Tasks

/// What a computation may use. Results never depend on the threads, and on the kernels' width only by rounding.
[<NoComparison; NoEquality>]
type internal Machine =
    {
        Kernels: Kernels
        Threads: int
        Cancellation: CancellationToken
    }

module internal Machine =
    let create (threads: int) (cancellation: CancellationToken) : Machine =
        {
            Kernels = VectorWidth.kernels (VectorWidth.widest ())
            Threads = threads
            Cancellation = cancellation
        }

    /// How many workers share `count` items.
    let workers (machine: Machine) (count: int) : int = max 1 (min machine.Threads count)

    /// Calls `work worker item` once for each item. Which worker takes an item is chance,
    /// so a worker's own memory must be scratch, and each item must have its own place for results.
    let share (machine: Machine) (count: int) (work: int -> int -> unit) : unit =
        let taken = ref -1

        let drain (worker: int) : unit =
            let mutable item = Interlocked.Increment &taken.contents

            while item < count do
                machine.Cancellation.ThrowIfCancellationRequested()
                work worker item
                item <- Interlocked.Increment &taken.contents

        match workers machine count with
        | 1 -> drain 0
        | several ->
            try
                Parallel.For(0, several, Action<int> drain) |> ignore<ParallelLoopResult>
            with :? AggregateException as failures ->
                ExceptionDispatchInfo.Throw failures.InnerExceptions[0]
