namespace Ehmfm.Core

open System

[<Sealed>]
type internal Dynamics<'T when 'T: struct and 'T :> ITransitions>(transitions: 'T) =
    interface IDynamics with
        member _.Continuous = transitions.Continuous

        member _.Engine(machine, chain, factors, panel, statistic) =
            new Engine<'T>(machine, transitions, chain, factors, panel, statistic)

        member _.Evaluate batch = transitions.Evaluate batch

        member _.Matrix(kernels, chain, coefficients, terms, gap) =
            use workspace = new MatrixWorkspace(kernels, chain, terms.Length)
            let matrix = Array.zeroCreate<float>(chain.States * chain.States)
            workspace.Load(coefficients, ReadOnlySpan terms, gap)
            transitions.Evaluate workspace.Batch
            workspace.Unload(Span matrix)
            matrix
