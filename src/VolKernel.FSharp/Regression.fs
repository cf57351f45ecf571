namespace VolKernel.FSharp

open VolKernel
open VolKernel.FSharp.Call

/// Exact quantile regression. An observation is its regressors, without a constant, and its response.
[<RequireQualifiedAccess>]
module QuantileRegression =
    /// The fit with the given quantile, intercept, weights and column names.
    let fitWith (options: QuantileOptions) (observations: seq<float[] * float>) : Result<RegressionFit, string> =
        let rows, response = Array.unzip (toArray observations)

        match rows |> Array.tryFindIndex (fun row -> row.Length <> rows[0].Length) with
        | Some i -> Error $"The observation at index {i} has {rows[i].Length} regressors, but the first has {rows[0].Length}."
        | None -> onSeries (Array.concat rows) (fun design -> QuantileRegression.Fit(design, response, options))

    /// The fit at a quantile, with an intercept; 0.5 gives least absolute deviations.
    let fit (quantile: float) (observations: seq<float[] * float>) : Result<RegressionFit, string> =
        fitWith (QuantileOptions(Quantile = quantile)) observations

/// Autoregression by least absolute deviations.
[<RequireQualifiedAccess>]
module Lad =
    /// The fit with the given quantile, mean and weights.
    let autoregressionWith (options: AutoregressionOptions) (order: int) (series: seq<float>) : Result<AutoregressionFit, string> =
        onSeries series (fun values -> Lad.Autoregression(values, order, options))

    /// The fit with an intercept.
    let autoregression (order: int) (series: seq<float>) : Result<AutoregressionFit, string> =
        autoregressionWith (AutoregressionOptions()) order series

    /// The fit of the order that a robust criterion chooses.
    let selectAutoregression (maxOrder: int) (series: seq<float>) : Result<AutoregressionFit, string> =
        onSeries series (fun values -> Lad.SelectAutoregression(values, maxOrder))

    /// The sign portmanteau test of a fit's residuals.
    let portmanteau (lags: int) (fit: AutoregressionFit) : Result<PortmanteauResult, string> = attempt (fun () -> fit.Portmanteau lags)

    /// AR(p)/ARCH(p) by iteratively reweighted linear programs.
    let arArch (order: int) (series: seq<float>) : Result<LadArArchFit, string> = onSeries series (fun values -> Lad.ArArch(values, order))

/// Autoregression by least squares.
[<RequireQualifiedAccess>]
module LeastSquares =
    /// The fit with an intercept.
    let autoregression (order: int) (series: seq<float>) : Result<AutoregressionFit, string> =
        onSeries series (fun values -> LeastSquares.Autoregression(values, order))

/// Malyarenko's AR(p)/ARCH(p).
[<RequireQualifiedAccess>]
module ArArch =
    /// The correlation estimator.
    let fit (order: int) (series: seq<float>) : Result<ArArchFit, string> = onSeries series (fun values -> ArArch.Fit(values, order))
