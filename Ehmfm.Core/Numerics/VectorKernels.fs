namespace Ehmfm.Core

open System
open System.Runtime.Intrinsics
open Microsoft.FSharp.NativeInterop

[<AutoOpen>]
module private VectorAccess =
    let inline vectors<'V when 'V: unmanaged> (start: nativeptr<float>) : nativeptr<'V> =
        NativePtr.ofNativeInt (NativePtr.toNativeInt start)

    let inline at (source: nativeptr<'V>) (index: int) : 'V = NativePtr.get source index

    /// Vectors in a column.
    let inline height<'V> : int = Tile.Rows * sizeof<float> / sizeof<'V>

    let inline map (target: Columns) (source: Columns) (count: int) ([<InlineIfLambda>] f: 'V -> 'V) : unit =
        let t = vectors<'V> target.Start
        let s = vectors<'V> source.Start

        for i in 0 .. count * height<'V> - 1 do
            NativePtr.set t i (f (at s i))

    let inline map2
        (target: Columns)
        (a: Columns)
        (b: Columns)
        (count: int)
        ([<InlineIfLambda>] f: 'V -> 'V -> 'V)
        : unit =
        let t = vectors<'V> target.Start
        let x = vectors<'V> a.Start
        let y = vectors<'V> b.Start

        for i in 0 .. count * height<'V> - 1 do
            NativePtr.set t i (f (at x i) (at y i))

    /// Eight running sums in registers, enough to hide the latency of a multiply-add.
    /// Term i reads eight vectors at `source i`; `add (prepare i) k vector sum` adds the k-th of them to sum k.
    let inline sumEight
        (target: nativeptr<'V>)
        (zero: 'V)
        (count: int)
        ([<InlineIfLambda>] source: int -> nativeptr<'V>)
        ([<InlineIfLambda>] prepare: int -> 'Prepared)
        ([<InlineIfLambda>] add: 'Prepared -> int -> 'V -> 'V -> 'V)
        : unit =
        let mutable s0 = zero
        let mutable s1 = zero
        let mutable s2 = zero
        let mutable s3 = zero
        let mutable s4 = zero
        let mutable s5 = zero
        let mutable s6 = zero
        let mutable s7 = zero

        for i in 0 .. count - 1 do
            let x = source i
            let prepared = prepare i
            s0 <- add prepared 0 (at x 0) s0
            s1 <- add prepared 1 (at x 1) s1
            s2 <- add prepared 2 (at x 2) s2
            s3 <- add prepared 3 (at x 3) s3
            s4 <- add prepared 4 (at x 4) s4
            s5 <- add prepared 5 (at x 5) s5
            s6 <- add prepared 6 (at x 6) s6
            s7 <- add prepared 7 (at x 7) s7

        NativePtr.set target 0 s0
        NativePtr.set target 1 s1
        NativePtr.set target 2 s2
        NativePtr.set target 3 s3
        NativePtr.set target 4 s4
        NativePtr.set target 5 s5
        NativePtr.set target 6 s6
        NativePtr.set target 7 s7

[<Sealed>]
type internal VectorKernels<'V, 'L when 'V: unmanaged and 'L: struct and 'L :> ILanes<'V>>() =
    inherit Kernels()

    override _.Combine(target, source, weights) =
        use first = fixed weights
        let w = first
        let count = weights.Length

        for part in 0 .. height<'V> / 8 - 1 do
            let x = NativePtr.add (vectors<'V> source.Start) (8 * part)

            sumEight
                (NativePtr.add (vectors<'V> target.Start) (8 * part))
                ('L.Broadcast 0.0)
                count
                (fun i -> NativePtr.add x (i * height<'V>))
                (fun i -> 'L.Broadcast(NativePtr.get w i))
                (fun weight _ value sum -> 'L.MultiplyAdd(weight, value, sum))

    override _.Inner(target, a, strideA, b, strideB, count) =
        for part in 0 .. height<'V> / 8 - 1 do
            let x = NativePtr.add (vectors<'V> a.Start) (8 * part)
            let y = NativePtr.add (vectors<'V> b.Start) (8 * part)

            sumEight
                (NativePtr.add (vectors<'V> target.Start) (8 * part))
                ('L.Broadcast 0.0)
                count
                (fun i -> NativePtr.add x (i * strideA * height<'V>))
                (fun i -> NativePtr.add y (i * strideB * height<'V>))
                (fun other k value sum -> 'L.MultiplyAdd(at other k, value, sum))

    override _.Accumulate(sums, weight, source, count) =
        for part in 0 .. height<'V> / 8 - 1 do
            let w = NativePtr.add (vectors<'V> weight.Start) (8 * part)
            let w0, w1, w2, w3 = at w 0, at w 1, at w 2, at w 3
            let w4, w5, w6, w7 = at w 4, at w 5, at w 6, at w 7

            for i in 0 .. count - 1 do
                let x = NativePtr.add (vectors<'V> source[i].Start) (8 * part)
                let sum = vectors<'V> sums[i].Start
                let even = 'L.MultiplyAdd(w2, at x 2, 'L.MultiplyAdd(w0, at x 0, at sum 0))
                let odd = 'L.MultiplyAdd(w3, at x 3, 'L.Multiply(w1, at x 1))
                let evens = 'L.MultiplyAdd(w6, at x 6, 'L.MultiplyAdd(w4, at x 4, even))
                let odds = 'L.MultiplyAdd(w7, at x 7, 'L.MultiplyAdd(w5, at x 5, odd))
                NativePtr.write sum ('L.Add(evens, odds))

    override _.Drain(totals, sums) =
        for i in 0 .. totals.Length - 1 do
            let sum = vectors<'V> sums[i].Start
            totals[i] <- totals[i] + 'L.Sum(at sum 0)
            NativePtr.write sum ('L.Broadcast 0.0)

    override _.Whiten(target, source, centers, scales) =
        for i in 0 .. centers.Length - 1 do
            let center = 'L.Broadcast centers[i]
            let scale = 'L.Broadcast scales[i]
            map target[i] source[i] 1 (fun y -> 'L.WhereNumber(y, 'L.Multiply('L.Subtract(y, center), scale)))

    override _.Observed(target, source, count) =
        let one = 'L.Broadcast 1.0
        map target source count (fun y -> 'L.WhereNumber(y, one))

    override _.Add(target, a, b, count) =
        map2 target a b count (fun x y -> 'L.Add(x, y))

    override _.Subtract(target, a, b, count) =
        map2 target a b count (fun x y -> 'L.Subtract(x, y))

    override _.Multiply(target, a, b, count) =
        map2 target a b count (fun x y -> 'L.Multiply(x, y))

    override _.Divide(target, a, b, count) =
        map2 target a b count (fun x y -> 'L.Divide(x, y))

    override _.Max(target, a, b, count) =
        map2 target a b count (fun x y -> 'L.Max(x, y))

    override _.Scale(target, source, factor, count) =
        for i in 0 .. count - 1 do
            map2 target[i] source[i] factor 1 (fun x y -> 'L.Multiply(x, y))

    override _.Affine(target, source, slope, offset, count) =
        let a = 'L.Broadcast slope
        let b = 'L.Broadcast offset
        map target source count (fun x -> 'L.MultiplyAdd(a, x, b))

    override _.Clamp(target, source, low, high, count) =
        let a = 'L.Broadcast low
        let b = 'L.Broadcast high
        map target source count (fun x -> 'L.Min('L.Max(x, a), b))

    override _.Reciprocal(target, numerator, source, count) =
        let a = 'L.Broadcast numerator
        map target source count (fun x -> 'L.Divide(a, x))

    override _.Sqrt(target, source, count) =
        map target source count (fun x -> 'L.Sqrt x)

    override _.Exp(target, source, count) =
        map target source count (fun x -> 'L.Exp x)

    override _.Log(target, source, count) =
        map target source count (fun x -> 'L.Log x)

module internal VectorWidth =
    /// Any width runs on any processor; one that it lacks is emulated.
    let kernels (bits: int) : Kernels =
        match bits with
        | 512 -> VectorKernels<Vector512<float>, Lanes512>()
        | 256 -> VectorKernels<Vector256<float>, Lanes256>()
        | 128 -> VectorKernels<Vector128<float>, Lanes128>()
        | _ -> raise (ArgumentOutOfRangeException(nameof bits))

    let widest () : int =
        if Vector512.IsHardwareAccelerated then 512
        elif Vector256.IsHardwareAccelerated then 256
        else 128
