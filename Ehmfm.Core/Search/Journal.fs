namespace Ehmfm.Core

/// Keeps the results of finished tasks, so that a run that was broken off need not do them again.
/// Tasks are functions of the data, the settings and earlier tasks' results alone, so a resumed run ends as an unbroken one.
type internal IJournal =
    /// What was recorded under this name, or else the result of `work`, which is then recorded.
    abstract Recall: name: string * work: System.Func<float[]> -> float[]

/// An outcome as plain numbers. A cell that failed is no numbers at all.
module internal Journal =
    let encode (outcome: Outcome option) : float[] =
        match outcome with
        | None -> [||]
        | Some { Parameters = model; Tally = tally } ->
            Array.concat
                [|
                    Array.map float [| int outcome.Value.Stopped; tally.Starts; tally.Reached; tally.Failed |]
                    Coordinates.join model.Initial model.Measurement model.Coefficients
                    outcome.Value.Trace
                |]

    let decode (settings: SearchSettings) (sequences: Sequences) (numbers: float[]) : Outcome option =
        let position = ref 4

        let take (count: int) : float[] =
            position.Value <- position.Value + count
            Array.sub numbers (position.Value - count) count

        let matrix (factors: int) : float[,] =
            let flat = take (sequences.Features * factors)
            Dense.init sequences.Features factors (fun f k -> flat[f * factors + k])

        if numbers.Length = 0 then
            None
        else
            let initial = take settings.Chain.States
            let means = settings.Factors |> Array.map (fun _ -> take sequences.Features)
            let loadings = Array.map matrix settings.Factors
            let uniqueVariances = take sequences.Features
            let coefficients = take (settings.Chain.Moves.Length * sequences.Terms)

            Some
                {
                    Parameters =
                        {
                            Initial = initial
                            Measurement =
                                {
                                    Means = means
                                    Loadings = loadings
                                    UniqueVariances = uniqueVariances
                                }
                            Coefficients = coefficients
                        }
                    Trace = take (numbers.Length - position.Value)
                    Stopped = enum (int numbers[0])
                    Tally =
                        {
                            Starts = int numbers[1]
                            Reached = int numbers[2]
                            Failed = int numbers[3]
                        }
                }
