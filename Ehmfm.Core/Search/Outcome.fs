namespace Ehmfm.Core

/// The best run for one shape of model, in the engine's units.
[<NoComparison; NoEquality>]
type internal Outcome =
    {
        Parameters: Parameters
        /// The objective after each iteration.
        Trace: float[]
        Stopped: StopRule
        Tally: Tally
    }

    member this.Objective = Array.last this.Trace

module internal Outcome =
    let oneStart: Tally = { Starts = 1; Reached = 1; Failed = 0 }

    let ofRun (tally: Tally) (run: Run) : Outcome =
        {
            Parameters = run.Point.Parameters
            Trace = run.Trace |> List.rev |> Array.ofList
            Stopped = defaultArg run.Stopped StopRule.IterationLimit
            Tally = tally
        }

    /// The better outcome, counting the starts of both. A tie goes to the one in hand.
    let better (held: Outcome option) (found: Outcome) : Outcome =
        match held with
        | None -> found
        | Some old ->
            let gain = found.Objective - old.Objective

            let reached (outcome: Outcome) (lead: float) : int =
                if lead > -Race.SameMaximum then
                    outcome.Tally.Reached
                else
                    0

            { (if gain > 0.0 then found else old) with
                Tally =
                    {
                        Starts = old.Tally.Starts + found.Tally.Starts
                        Reached = reached old -gain + reached found gain
                        Failed = old.Tally.Failed + found.Tally.Failed
                    }
            }
