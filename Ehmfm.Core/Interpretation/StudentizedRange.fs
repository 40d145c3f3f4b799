/// The distribution behind Tukey's test: the range of k standard normals over an independent sqrt(chi^2 / df).
/// Both integrands are smooth and vanish at the ends, so the trapezoid rule converges geometrically.
module internal Ehmfm.Core.StudentizedRange

open System
open MathNet.Numerics.RootFinding

let private nodes: float[] = [| -7.0 .. 0.25..9.0 |]
let private below: float[] = Array.map Sample.normal nodes

let private weights: float[] =
    nodes |> Array.map (fun z -> 0.25 * exp (-0.5 * z * z) / sqrt (2.0 * Math.PI))

/// P(range > w) = k int phi(z) [Phi(z)^(k-1) - (Phi(z) - Phi(z - w))^(k-1)] dz, where z is the largest of the k.
let private rangeTail (groups: int) (w: float) : float =
    float groups
    * Dense.sum nodes.Length (fun i ->
        weights[i]
        * (pown below[i] (groups - 1)
           - pown (below[i] - Sample.normal (nodes[i] - w)) (groups - 1)))

/// P(Q > q). The denominator's logarithm u has a density in proportion to exp(df (u - (e^2u - 1) / 2)).
let tail (groups: int) (degrees: float) (q: float) : float =
    if Double.IsNaN q || degrees < 1.0 then
        nan
    else
        let step = min 0.1 (0.5 / sqrt degrees)

        let density (u: float) : float =
            exp (degrees * (u - (exp (2.0 * u) - 1.0) / 2.0))

        let side (first: int) (direction: float) : seq<float> =
            Seq.initInfinite (fun i -> direction * step * float (first + i))
            |> Seq.takeWhile (fun u -> density u > 1e-13)

        let logs = Seq.append (side 0 1.0) (side 1 -1.0) |> Array.ofSeq
        let total = logs |> Array.sumBy (fun u -> density u * rangeTail groups (q * exp u))
        Math.Clamp(total / Array.sumBy density logs, 0.0, 1.0)

/// The q with P(Q <= q) = level.
let quantile (groups: int) (degrees: float) (level: float) : float =
    // It lies between the bounds for one pair and, by Bonferroni, for all pairs.
    let bound (pairs: int) : float =
        sqrt 2.0 * Wald.reach degrees (1.0 - (1.0 - level) / float pairs)

    if groups = 2 || degrees < 1.0 then
        bound 1
    else
        Brent.FindRoot(
            (fun q -> tail groups degrees q - (1.0 - level)),
            bound 1,
            bound (Dense.triangle (groups - 1)),
            1e-10
        )
