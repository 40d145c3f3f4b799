namespace Ehmfm.Core

open System

/// What one task works with.
[<NoComparison; NoEquality>]
type internal Desk =
    {
        Machine: Machine
        /// The task's own engine for a statistic.
        Engine: IStatistic -> IEngine
    }

/// Engines over one panel, for many independent tasks. With several tasks each thread takes whole tasks;
/// with one, the threads share its subjects. The results are the same either way.
[<Sealed>]
type internal Workbench(machine: Machine, panel: TiledPanel, create: Machine -> TiledPanel -> IStatistic -> IEngine) =
    let engines =
        Collections.Concurrent.ConcurrentDictionary<int * IStatistic, IEngine>()

    let alone = { machine with Threads = 1 }

    /// Worker -1 stands for all the threads together.
    let desk (worker: int) : Desk =
        let own = if worker < 0 then machine else alone

        {
            Machine = own
            Engine = fun statistic -> engines.GetOrAdd((worker, statistic), fun _ -> create own panel statistic)
        }

    member _.Panel = panel

    member _.Run(task: Desk -> 'Result) : 'Result = task (desk -1)

    /// The results in the tasks' order. A task that fails numerically gives None, and the others go on.
    member _.RunAll(tasks: (Desk -> 'Result)[]) : 'Result option[] =
        let results = Array.create tasks.Length None

        Machine.share machine tasks.Length (fun worker index ->
            try
                results[index] <- Some(tasks[index](desk (if tasks.Length = 1 then -1 else worker)))
            with :? ArithmeticException ->
                ())

        results

    interface IDisposable with
        member _.Dispose() =
            for engine in engines.Values do
                engine.Dispose()
