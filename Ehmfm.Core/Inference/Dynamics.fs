namespace Ehmfm.Core

[<Sealed>]
type internal Dynamics<'T when 'T: struct and 'T :> ITransitions>(transitions: 'T) =
    interface IDynamics with
        member _.Continuous = transitions.Continuous

        member _.Engine(machine, chain, factors, panel, statistic) =
            new Engine<'T>(machine, transitions, chain, factors, panel, statistic)

        member _.Matrix(kernels, chain, coefficients, terms, gap) =
            use arena = new Arena()
            let batch = Batch(kernels, arena, chain, terms.Length)
            batch.Terms <- arena.Columns(terms.Length + 1)
            batch.Coefficients <- coefficients
            batch.Gap.Set(0, gap)

            for term in 0 .. terms.Length - 1 do
                batch.Terms[term].Set(0, terms[term])

            transitions.Evaluate batch
            Array.init (chain.States * chain.States) (fun entry -> batch.Probabilities[entry].Get 0)
