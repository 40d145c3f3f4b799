/// Held-out log-likelihoods, over folds of subjects.
module internal Ehmfm.Core.CrossValidation

open System

/// Each subject's fold. The folds differ in size by at most one subject.
let assign (seed: int) (folds: int) (subjects: int) : int[] =
    let assigned = Array.init subjects (fun subject -> subject % folds)
    (RandomStream.create seed Int32.MinValue).Shuffle assigned
    assigned

/// The subjects outside a fold, and those in it.
let split (sequences: Sequences) (assigned: int[]) (fold: int) : Sequences * Sequences =
    let heldOut, kept =
        [| 0 .. sequences.Subjects - 1 |]
        |> Array.partition (fun subject -> assigned[subject] = fold)

    Sequences.subjects sequences kept, Sequences.subjects sequences heldOut

/// For each cell, the log-likelihood of one fold under a fit to the others, or NaN if that fit broke down.
/// The fit is a grid's survey, which starts from the training rows alone: a start from the whole panel's
/// maximum would carry the held-out rows into it. Also gives the number of terms that the training rows cannot estimate.
let score
    (machine: Machine)
    (dynamics: IDynamics)
    (cells: SearchSettings[])
    (observer: ISearchObserver)
    (journal: IJournal)
    (sequences: Sequences)
    (assigned: int[])
    (fold: int)
    : float[] * int =
    let training, testing = split sequences assigned fold
    use problem = new Problem(dynamics, training)

    let grid =
        Grid(machine, problem, cells, observer, Journal.section "fold" fold journal)

    grid.Survey()

    let logLikelihood (settings: SearchSettings) (outcome: Outcome option) : float =
        match outcome with
        | None -> nan
        | Some found ->
            Evaluation.logLikelihood
                machine
                dynamics
                settings.Chain
                (Scaling.toUser problem.Scaling found.Parameters)
                testing

    let lost =
        Diagnostics.dependentTerms training (Sequences.arrivals training) (Array.create training.Terms true)

    Array.map2 logLikelihood cells grid.Outcomes, lost.Length
