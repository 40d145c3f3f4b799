namespace Ehmfm.Core

open System

/// The sampling variances of the estimates that are reported, in the user's units.
[<NoComparison; NoEquality>]
type internal Variances =
    {
        /// The covariance of B.
        CoefficientCovariance: float[,]
        /// [state][feature]; NaN for a mean that the data do not determine.
        MeanVariances: float[][]
    }

[<NoComparison; NoEquality>]
type internal Precision =
    {
        /// The inverse of the observed information.
        Observed: Variances
        /// The sandwich over subjects. NaN with a single subject.
        Robust: Variances
        /// For each move, whether the data leave one of its coefficients open.
        Undetermined: bool[]
        /// How many directions have no information, rotations and bounds aside.
        FlatDirections: int
        /// What a Newton step would add to the log-likelihood: next to nothing at a maximum.
        Shortfall: float
        /// Whether the model was so large that its loadings were taken as known.
        LoadingsHeld: bool
    }

module internal StandardErrors =
    /// A standardised coefficient with a larger standard error says nothing: its interval spans a factor of e^39.
    [<Literal>]
    let LargestError = 10.0

    /// Each coordinate costs a pass over the cells, and the inverse costs the cube of their number.
    let private affordable (sequences: Sequences) (model: Parameters) : bool =
        let perCell =
            model.Measurement.Loadings |> Array.sumBy (fun a -> Dense.columns a + 1)

        let coordinates = float (perCell * sequences.Features)

        coordinates <= 4000.0
        && coordinates * float perCell * float sequences.Values.Length <= 3e11

    /// With slope = b / scale and intercept = b0 - sum centre slope, for each move.
    let private inUserUnits (terms: ColumnScaling) (covariance: float[,]) : float[,] =
        let width = terms.Scales.Length

        let convert (a: float[,]) : float[,] =
            Dense.init (Dense.rows a) (Dense.rows a) (fun v u ->
                let slope (t: int) : float =
                    a[u - u % width + t, v] / terms.Scales[t]

                if u % width = 0 then
                    slope 0 - Dense.sum width (fun t -> terms.Centers[t] * slope t)
                else
                    slope (u % width))

        convert (convert covariance)

    /// How far each subject's score moves the wanted estimates, less the mean over subjects.
    let private influences (machine: Machine) (subjects: int) (score: int -> float[]) (wanted: float[][]) : float[][] =
        let each = Array.zeroCreate<float[]> subjects

        Machine.share machine subjects (fun _ subject ->
            let own = score subject
            each[subject] <- wanted |> Array.map (Dense.dot own))

        let mean =
            Array.init wanted.Length (fun u -> Dense.sum subjects (fun i -> each[i][u]) / float subjects)

        each |> Array.map (fun influence -> Dense.difference influence mean)

    /// `freeLoadings` takes a state, feature and factor. `given` is in the rows' own units.
    let compute
        (machine: Machine)
        (dynamics: IDynamics)
        (chain: Chain)
        (freeLoadings: Func<int, int, int, bool>)
        (given: Parameters)
        (sequences: Sequences)
        : Precision =
        let scaling = Scaling.standardize dynamics.Continuous sequences
        let model = Scaling.toEngine scaling given
        let factors = model.Measurement.Loadings |> Array.map Dense.columns |> Array.max

        let withEngine (own: Machine) (rows: Sequences) (task: IEngine -> 'Result) : 'Result =
            use panel = new TiledPanel(rows, scaling, dynamics.Continuous)

            use engine =
                dynamics.Engine(own, chain, factors, panel, Some FactorMoments.statistic)

            task engine

        let whole = factors = 0 || affordable sequences model
        let isFree (j: int) (f: int) (k: int) : bool = whole && freeLoadings.Invoke(j, f, k)
        let coordinates = Information.free sequences.Subjects isFree model

        let score (engine: IEngine) : float[] =
            let gradient = Information.gradient engine model
            coordinates |> Array.map (fun u -> gradient[u])

        let total, unseen, inverse =
            withEngine machine sequences (fun engine ->
                let total = score engine
                let unseen = Diagnostics.undeterminedMoves engine.Transitions model.Coefficients
                total, unseen, Sweep.invert machine (Information.observed engine isFree coordinates model))

        // The wanted estimates are the coefficients and then the means.
        let count, features = model.Coefficients.Length, sequences.Features
        let firstMean = Array.IndexOf(coordinates, chain.States)

        let wanted =
            Array.append
                (Array.init count (fun u -> coordinates.Length - count + u))
                (Array.init (chain.States * features) (fun u -> firstMean + u))

        let regular (u: int) (v: int) : float =
            inverse.Covariance[wanted[u]][wanted[v]]

        let flat (u: int) (v: int) : float =
            inverse.Flat
            |> Array.sumBy (fun direction -> direction[wanted[u]] * direction[wanted[v]])

        let isOpen (u: int) : bool =
            not (flat u u <= regular u u && regular u u < LargestError * LargestError)

        let subjects = sequences.Subjects

        let influence =
            influences
                machine
                subjects
                (fun subject ->
                    withEngine { machine with Threads = 1 } (Sequences.subjects sequences [| subject |]) score)
                (wanted |> Array.map (fun u -> inverse.Covariance[u]))

        let sandwich (u: int) (v: int) : float =
            Dense.sum subjects (fun i -> influence[i][u] * influence[i][v]) * float subjects
            / float (subjects - 1)

        let variances (covariance: int -> int -> float) : Variances =
            let ofMean (j: int) (f: int) : float =
                let u = count + j * features + f

                if isOpen u then
                    nan
                else
                    covariance u u * pown scaling.Features.Scales[f] 2

            {
                CoefficientCovariance =
                    inUserUnits scaling.Terms (Dense.init count count (fun u v -> covariance u v + flat u v))
                MeanVariances = Array.init chain.States (fun j -> Array.init features (ofMean j))
            }

        {
            Observed = variances regular
            Robust = variances sandwich
            Undetermined =
                chain.Moves
                |> Array.mapi (fun m move ->
                    Array.contains move unseen
                    || Seq.init sequences.Terms (fun t -> m * sequences.Terms + t) |> Seq.exists isOpen)
            FlatDirections = inverse.Flat.Length
            Shortfall = 0.5 * Dense.dot total (inverse.Covariance |> Array.map (Dense.dot total))
            LoadingsHeld = not whole
        }
