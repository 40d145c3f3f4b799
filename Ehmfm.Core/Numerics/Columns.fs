namespace Ehmfm.Core

open System
open System.Runtime.InteropServices
open Microsoft.FSharp.NativeInterop

module internal Tile =
    /// Rows in a tile: eight of the widest vectors, which is what a kernel keeps in registers.
    [<Literal>]
    let Rows = 64

    /// Lanes in the widest vector. A partial sum takes this many numbers.
    [<Literal>]
    let Lanes = 8

    /// Tiles needed to hold this many rows.
    let count (rows: int) : int = (rows + Rows - 1) / Rows

/// Consecutive columns of a tile. A column holds one quantity for Tile.Rows rows, so that a row is a vector lane.
[<Struct; NoComparison>]
type internal Columns(start: nativeptr<float>) =
    member _.Start = start

    /// The columns from this one on.
    member _.Item
        with get (column: int) = Columns(NativePtr.add start (column * Tile.Rows))

    /// One row of the first column. Rows past its end run on into the next columns.
    member _.Get(row: int) = NativePtr.get start row
    member _.Set(row: int, value: float) = NativePtr.set start row value

    member _.Span(columns: int) =
        Span<float>(NativePtr.toVoidPtr start, columns * Tile.Rows)

/// Running sums over rows. Each is kept as a vector of partial sums until the end of a block.
[<Struct; NoComparison>]
type internal PartialSums(start: nativeptr<float>) =
    member _.Start = start

    /// The sums from this one on.
    member _.Item
        with get (sum: int) = PartialSums(NativePtr.add start (sum * Tile.Lanes))

/// Owns zeroed memory that is aligned to cache lines, which managed arrays are not.
[<Sealed>]
type internal Arena() =
    let owned = ResizeArray<nativeint>()

    let allocate (numbers: int64) : nativeptr<float> =
        let bytes = unativeint (max numbers 1L) * 8un
        let memory = NativeMemory.AlignedAlloc(bytes, 64un)
        NativeMemory.Clear(memory, bytes)
        let start = NativePtr.ofVoidPtr<float> memory
        lock owned (fun () -> owned.Add(NativePtr.toNativeInt start))
        start

    member _.Columns(count: int) =
        Columns(allocate (int64 count * int64 Tile.Rows))

    member _.PartialSums(count: int) =
        PartialSums(allocate (int64 count * int64 Tile.Lanes))

    interface IDisposable with
        member _.Dispose() =
            for start in owned do
                NativeMemory.AlignedFree(start.ToPointer())

            owned.Clear()
