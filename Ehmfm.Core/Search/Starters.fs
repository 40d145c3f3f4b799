/// The kinds of start that searches and grids draw on.
module internal Ehmfm.Core.Starters

/// A guide may come from a model with more factors than the engine has room for.
let private fromGuess (settings: SearchSettings) (desk: Desk) (guess: Guess) : Parameters =
    let trim (factors: int) (loadings: float[,]) : float[,] =
        Dense.init (Dense.rows loadings) (min factors (Dense.columns loadings)) (fun f k -> loadings[f, k])

    let guide =
        { guess.Guide with
            Loadings = Array.map2 trim settings.Factors guess.Guide.Loadings
        }

    let start =
        Start.fromStates (desk.Engine Covariances.statistic) settings.Factors guide guess.States

    { start with
        Measurement = Option.foldBack Pattern.impose settings.Algorithm.Pattern start.Measurement
    }

/// From the data alone, by the settings' kinds of partition in turn.
let fresh (settings: SearchSettings) (turn: int) : Starter =
    fun random desk ->
        let states = settings.Chain.States
        let kind = settings.Partitions[turn % settings.Partitions.Length]

        let guess =
            {
                States = Partitions.draw desk.Machine random desk.Panel states kind
                Guide = Start.blank states desk.Panel.Sequences.Features
            }

        // With one state every partition is the same, and only the factors can differ.
        fromGuess
            settings
            desk
            (if states = 1 && turn > 0 then
                 Moves.refactor random guess
             else
                 guess)

/// By a random move from a maximum of the same shape.
let moved (settings: SearchSettings) (parent: Parameters) : Starter =
    fun random desk -> fromGuess settings desk (Moves.draw random desk.Panel parent.Measurement (desk.Posterior parent))

/// From a model with any number of factors, and with as many states, or one fewer, or one more.
let reshaped (settings: SearchSettings) (parent: Parameters) : Starter =
    fun random desk ->
        let model, posterior = parent.Measurement, desk.Posterior parent

        match settings.Chain.States - parent.Initial.Length with
        | 0 -> Moves.stay model posterior
        | 1 -> Moves.split random desk.Panel (Moves.stay model posterior)
        | _ -> Moves.merge random model posterior
        |> fromGuess settings desk
