/// Panels made of some of another's subjects.
module internal Ehmfm.Core.Subjects

/// The given subjects, in the given order. One that is named twice becomes two.
let pick (subjects: int[]) (sequences: Sequences) : Sequences =
    let length (subject: int) : int =
        sequences.Starts[subject + 1] - sequences.Starts[subject]

    let gather (width: int) (source: float[]) : float[] =
        subjects
        |> Array.collect (fun subject -> Array.sub source (sequences.Starts[subject] * width) (length subject * width))

    { sequences with
        Starts = subjects |> Array.scan (fun start subject -> start + length subject) 0
        Values = gather sequences.Features sequences.Values
        Design = gather sequences.Terms sequences.Design
        Gaps = gather 1 sequences.Gaps
    }
