/// Summaries of a sample of numbers.
module internal Ehmfm.Core.Sample

open System
open MathNet.Numerics
open MathNet.Numerics.Statistics

/// The values that are not NaN, rising.
let sorted (values: float[]) : float[] =
    let known = Array.FindAll(values, fun value -> not (Double.IsNaN value))
    Array.Sort known
    known

/// With divisor n - 1.
let deviation (values: float[]) : float =
    ArrayStatistics.StandardDeviation values

/// At rank (n + 1) p of sorted values, which keeps a percentile interval from a few resamples from being too short.
let quantile (values: float[]) (probability: float) : float =
    SortedArrayStatistics.QuantileCustom(values, probability, QuantileDefinition.R6)

/// The standard normal distribution function.
let normal (z: float) : float =
    0.5 * SpecialFunctions.Erfc(-z / sqrt 2.0)
