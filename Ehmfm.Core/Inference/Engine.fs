namespace Ehmfm.Core

open System

/// Everything that grows with the rows is allocated here, once.
[<Sealed>]
type internal Engine<'T when 'T: struct and 'T :> ITransitions>
    (machine: Machine, transitions: 'T, chain: Chain, factors: int, panel: TiledPanel, statistic: IStatistic option) =
    let arena = new Arena()
    let states = chain.States
    let pass = MeasurementPass(machine, arena, panel, states, factors, statistic)
    let table = TransitionTable<'T>(machine, arena, transitions, chain, panel)
    // Padded so that two workers never write to one cache line.
    let scratch =
        Array.init pass.Workers (fun _ -> Array.zeroCreate<float>(2 * states + 16))

    let firstStates =
        panel.Blocks |> Array.map (fun _ -> Array.zeroCreate<float> states)

    let pairCounts =
        panel.Blocks
        |> Array.map (fun block -> Array.zeroCreate<float>(block.Groups.Length * states * states))

    let smooth (trellis: Trellis) : float =
        ForwardBackward.smooth trellis scratch[trellis.Work.Worker] pairCounts[trellis.Block.Index]

    let onTrellis (parameters: Parameters) (visit: Trellis -> float) : Block -> BlockWork -> float =
        let matrices = table.Matrices parameters.Coefficients

        fun block work ->
            visit
                {
                    Block = block
                    Work = work
                    Initial = parameters.Initial
                    Matrices = matrices
                }

    let run (parameters: Parameters) (visit: Trellis -> float) : float =
        fst (pass.Run(StateDensity.all parameters.Measurement, onTrellis parameters visit))

    let probabilities (parameters: Parameters) (infer: Trellis -> float) : float[] =
        let result = Array.zeroCreate<float>(panel.Sequences.Rows * states)

        run parameters (fun trellis ->
            let logLikelihood = infer trellis

            for row in 0 .. trellis.Block.Slots.Length - 1 do
                let total = Dense.sum states (fun j -> trellis.Weight(row, j))

                for j in 0 .. states - 1 do
                    result[(trellis.Block.FirstRow + row) * states + j] <- trellis.Weight(row, j) / total

            logLikelihood)
        |> ignore<float>

        result

    let expect (measurement: Measurement) (weigh: Block -> BlockWork -> float) : Expectation =
        let densities = StateDensity.all measurement

        let logLikelihood, sums =
            pass.Run(
                densities,
                fun block work ->
                    let value = weigh block work

                    for j in 0 .. states - 1 do
                        firstStates[block.Index][j] <-
                            Dense.sum block.Subjects (fun s ->
                                work.Weights.Get(j * work.Stride + block.Slots[block.Starts[s]]))

                    value
            )

        table.SetCounts pairCounts

        {
            LogLikelihood = logLikelihood
            FirstStates = Array.init states (fun j -> Dense.sum firstStates.Length (fun block -> firstStates[block][j]))
            Densities = densities
            Sums = sums
        }

    interface IEngine with
        member _.Panel = panel
        member _.Transitions = table

        member _.Expect parameters =
            expect parameters.Measurement (onTrellis parameters smooth)

        member _.Assume(measurement, given) =
            expect measurement (fun block work ->
                GivenStates.weigh given block work pairCounts[block.Index]
                0.0)

        member _.LogLikelihood parameters = run parameters ForwardBackward.filter

        member _.Filter parameters =
            probabilities parameters ForwardBackward.filter

        member _.Smooth parameters = probabilities parameters smooth
        member _.Matrices coefficients = table.Matrices coefficients

        member _.Viterbi parameters =
            let path = Array.zeroCreate<int> panel.Sequences.Rows

            run parameters (fun trellis ->
                Viterbi.decode trellis path
                0.0)
            |> ignore<float>

            path

        member _.Dispose() = (arena :> IDisposable).Dispose()
