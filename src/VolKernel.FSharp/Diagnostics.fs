namespace VolKernel.FSharp

open System
open VolKernel
open VolKernel.FSharp.Call

/// Checks of a fit, and of an estimator.
[<RequireQualifiedAccess>]
module Diagnostics =
    /// The Ljung–Box, ARCH-LM and sign-bias tests of the standardised residuals.
    let residualTests (fit: SeriesFit) : Result<ResidualTestsResult, string> = attempt (fun () -> ResidualTests.Of fit)

    /// The news-impact curve at each shock.
    let newsImpact (shocks: seq<float>) (fit: SeriesFit) : Result<float[], string> =
        onSeries shocks (fun values -> NewsImpact.Curve(fit, ReadOnlySpan values))

    /// The bootstrap test that an ARCH fit has the right order.
    let specification (replications: int) (seed: int) (fit: ArchFit) : Result<SpecificationResult, string> =
        attempt (fun () -> SpecificationTest.Run(fit, SpecificationOptions(Replications = replications), seed))

    /// How far outliers move an estimator on series from a model.
    let influence
        (options: InfluenceOptions)
        (seed: int)
        (estimator: float[] -> Result<#FitResult, string>)
        (model: SeriesModel)
        : Result<InfluenceResult, string> =
        attempt (fun () -> Influence.Estimate(model, (fun series -> orThrow (estimator series) :> FitResult), options, seed))
