module internal Ehmfm.Core.RandomStream

open System
open MathNet.Numerics.Random

/// The stream of one task, so that no draw depends on which thread ran what.
let create (seed: int) (task: int) : Random =
    // Multiplying and folding spreads every bit of both numbers over the generator's 32-bit seed.
    let joined = (uint64 (uint32 seed) <<< 32) + uint64 (uint32 task) + 1UL
    let once = joined * 0x9E3779B97F4A7C15UL
    let twice = (once ^^^ (once >>> 29)) * 0xBF58476D1CE4E5B9UL
    Xoshiro256StarStar(int (twice >>> 32), false)

/// An index drawn with probability proportional to its weight.
let pick (random: Random) (weights: ReadOnlySpan<float>) : int =
    let mutable total = 0.0

    for weight in weights do
        total <- total + weight

    let target = random.NextDouble() * total
    let mutable index = 0
    let mutable below = weights[0]

    while below <= target && index < weights.Length - 1 do
        index <- index + 1
        below <- below + weights[index]

    index
