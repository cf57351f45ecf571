namespace VolKernel.FSharp

open System
open VolKernel
open VolKernel.FSharp.Call

/// Sorokin's robust estimators of ARCH(p).
[<RequireQualifiedAccess>]
module Arch =
    /// The fit with the given method, mean, scale convention or weights.
    let fitWith (options: ArchOptions) (order: int) (series: seq<float>) : Result<ArchFit, string> =
        onSeries series (fun values -> Arch.Fit(values, order, options))

    /// The minimum-distance fit.
    let fit (order: int) (series: seq<float>) : Result<ArchFit, string> = fitWith (ArchOptions()) order series

    /// The generalised M-estimate.
    let fitGm (order: int) (series: seq<float>) : Result<ArchFit, string> =
        fitWith (ArchOptions(Method = ArchMethod.GeneralizedM)) order series

    /// The minimum-distance fit of the order that a robust criterion chooses.
    let select (maxOrder: int) (series: seq<float>) : Result<ArchFit, string> =
        onSeries series (fun values -> Arch.Select(values, maxOrder))

/// What the guaranteed sequential estimator of TGARCH is asked for.
type Guarantee =
    {
        /// The known coefficients β; empty for q = 0.
        Beta: float list
        /// The largest mean squared error to accept.
        MeanSquaredError: float
        /// The number of lags of the series.
        Order: int
        /// A number known to be at least the sum of the other parameters; with None, a pilot stage stands in for it.
        Bound: float option
        /// The unit in which the error of ω is measured.
        Scale: float
        /// The law of the noise.
        Law: NoiseLaw
    }

    /// Order 1, no bound, a scale of 1 and normal noise.
    static member Create(beta: float list, meanSquaredError: float) : Guarantee =
        let defaults = SequentialOptions()

        { Beta = beta
          MeanSquaredError = meanSquaredError
          Order = defaults.Order
          Bound = None
          Scale = defaults.Scale
          Law = defaults.Noise }

/// The guaranteed sequential estimator of TGARCH.
[<RequireQualifiedAccess>]
module Sequential =
    /// An estimator that has seen no values.
    let create (guarantee: Guarantee) : Result<SequentialTgarch, string> =
        let options =
            SequentialOptions(Order = guarantee.Order, Bound = Option.toNullable guarantee.Bound, Scale = guarantee.Scale, Noise = guarantee.Law)

        onSeries guarantee.Beta (fun beta -> SequentialTgarch(beta, guarantee.MeanSquaredError, options))

    /// Pushes values until the estimator stops or they end, and gives the estimate as it then stands. The sequence may be endless.
    let feed (estimator: SequentialTgarch) (values: seq<float>) : Result<SequentialFit, string> =
        attempt (fun () ->
            if not estimator.Stopped then
                values |> Seq.exists (fun value -> estimator.Push value) |> ignore

            estimator.ToFit())

    /// Feeds the values to a new estimator.
    let fit (guarantee: Guarantee) (values: seq<float>) : Result<SequentialFit, string> =
        create guarantee |> Result.bind (fun estimator -> feed estimator values)

    /// The estimator as JSON.
    let toJson (estimator: SequentialTgarch) : string = Storage.ToJson estimator

    /// The estimator that was saved in this text.
    let ofJson (json: string) : Result<SequentialTgarch, string> = attempt (fun () -> Storage.SequentialFromJson json)

/// Location and scale by selection.
[<RequireQualifiedAccess>]
module Robust =
    /// The median.
    let median (values: seq<float>) : Result<float, string> = onSeries values (fun values -> Robust.Median values)

    /// The median absolute deviation, unscaled.
    let mad (values: seq<float>) : Result<float, string> = onSeries values (fun values -> Robust.Mad values)

    /// The linearly interpolated quantile.
    let quantile (probability: float) (values: seq<float>) : Result<float, string> =
        onSeries values (fun values -> Robust.Quantile(values, probability))
