/// Intervals and tests from estimates and their covariance. Infinite degrees of freedom mean the normal distribution.
module internal Ehmfm.Core.Wald

open System
open MathNet.Numerics
open MathNet.Numerics.Distributions
open MathNet.Numerics.RootFinding

/// The two-sided p-value of a t statistic.
let tail (degrees: float) (t: float) : float =
    if Double.IsNaN t || degrees < 1.0 then
        nan
    elif Double.IsInfinity t then
        0.0
    elif Double.IsInfinity degrees then
        SpecialFunctions.Erfc(abs t / sqrt 2.0)
    else
        SpecialFunctions.BetaRegularized(degrees / 2.0, 0.5, degrees / (degrees + t * t))

/// How many standard errors a two-sided interval reaches to each side.
let reach (degrees: float) (level: float) : float =
    if degrees < 1.0 then
        nan
    elif Double.IsInfinity degrees then
        Normal.InvCDF(0.0, 1.0, 0.5 + level / 2.0)
    else
        Brent.FindRoot((fun t -> tail degrees t - (1.0 - level)), 0.0, 1.0 / (1.0 - level), 1e-10, 200)

/// b' V^-1 b over the chosen coefficients, or NaN if their covariance is singular.
let statistic (coefficients: float[]) (covariance: float[,]) (chosen: int[]) : float =
    let b = chosen |> Array.map (fun u -> coefficients[u])

    try
        Dense.dot b (Dense.solve (Dense.init b.Length b.Length (fun u v -> covariance[chosen[u], chosen[v]])) b)
    with :? ArithmeticException ->
        nan

let chiSquaredTail (degrees: int) (value: float) : float =
    if degrees = 0 || Double.IsNaN value then
        nan
    else
        SpecialFunctions.GammaUpperRegularized(float degrees / 2.0, value / 2.0)

/// For a covariance estimated from G subjects, W (G - q) / (q (G - 1)) is about F(q, G - q), as Hotelling's T^2 is.
let hotellingTail (degrees: int) (subjects: int) (value: float) : float =
    if degrees = 0 || subjects <= degrees || Double.IsNaN value then
        nan
    else
        let rest = float (subjects - 1)
        SpecialFunctions.BetaRegularized(float (subjects - degrees) / 2.0, float degrees / 2.0, rest / (rest + value))

/// The derivatives [move][quantity] of quantities that depend on B only through each move's x'B.
let slopes (quantities: Func<float[], float[]>) (terms: int) (coefficients: float[]) : float[][] =
    let step = 1e-4

    let at (move: int) (shift: float) : float[] =
        quantities.Invoke(
            coefficients
            |> Array.mapi (fun u b -> if u = move * terms then b + shift else b)
        )

    Array.init (coefficients.Length / terms) (fun move ->
        Array.map2 (fun ahead behind -> (ahead - behind) / (2.0 * step)) (at move step) (at move -step))

/// The delta method: each quantity's standard error, from its slopes and the covariance of the moves' x'B.
let propagate (count: int) (derivatives: float[][]) (x: float[]) (covariance: float[,]) : float[] =
    let moves, terms = derivatives.Length, x.Length

    let predictors =
        Dense.init moves moves (fun m n ->
            Dense.sum terms (fun s ->
                x[s]
                * Dense.sum terms (fun t -> covariance[m * terms + s, n * terms + t] * x[t])))

    Array.init count (fun q ->
        Dense.sum moves (fun m ->
            derivatives[m][q]
            * Dense.sum moves (fun n -> predictors[m, n] * derivatives[n][q]))
        |> max 0.0
        |> sqrt)
