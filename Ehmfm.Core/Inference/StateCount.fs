namespace Ehmfm.Core

/// The number of states as a type. The recursions are compiled for each, so that their short loops can be unrolled.
type internal IStateCount =
    /// 0 where it is known only at run time.
    static abstract Value: int

[<Struct>]
type internal TwoStates =
    interface IStateCount with
        static member Value = 2

[<Struct>]
type internal ThreeStates =
    interface IStateCount with
        static member Value = 3

[<Struct>]
type internal FourStates =
    interface IStateCount with
        static member Value = 4

[<Struct>]
type internal AnyStates =
    interface IStateCount with
        static member Value = 0

module internal StateCount =
    /// Does `body` for each state, written out where their number is a type.
    let inline each<'N when 'N :> IStateCount> (states: int) ([<InlineIfLambda>] body: int -> unit) : unit =
        if 'N.Value = 0 then
            for state in 0 .. states - 1 do
                body state
        else
            body 0
            body 1

            if 'N.Value > 2 then
                body 2

            if 'N.Value > 3 then
                body 3

    let inline total<'N when 'N :> IStateCount> (states: int) ([<InlineIfLambda>] term: int -> float) : float =
        if 'N.Value = 0 then Dense.sum states term
        elif 'N.Value = 2 then term 0 + term 1
        elif 'N.Value = 3 then term 0 + term 1 + term 2
        else (term 0 + term 1) + (term 2 + term 3)
