namespace Ehmfm.Core

/// A move between two different states, numbered from 0.
[<Struct>]
type internal Move = { From: int; To: int }

/// y | state j ~ N(mu_j, L_j L_j' + Psi). Each state's loadings carry their own number of factors.
[<NoComparison; NoEquality>]
type internal Measurement =
    {
        /// mu: [state][feature].
        Means: float[][]
        /// L: [state][feature, factor].
        Loadings: float[,][]
        /// The diagonal of Psi.
        UniqueVariances: float[]
    }

/// The arrays are never changed once the record is made.
[<NoComparison; NoEquality>]
type internal Parameters =
    {
        /// pi.
        Initial: float[]
        Measurement: Measurement
        /// B: the terms of the first move, then those of the second, and so on.
        Coefficients: float[]
    }

/// The states and the moves allowed between them, sorted by origin. A move that is not listed cannot happen.
[<NoComparison; NoEquality>]
type internal Chain = { States: int; Moves: Move[] }

module internal Chain =
    let complete (states: int) : Chain =
        {
            States = states
            Moves =
                [|
                    for origin in 0 .. states - 1 do
                        for destination in 0 .. states - 1 do
                            if origin <> destination then
                                { From = origin; To = destination }
                |]
        }
