// Fits a series of returns, forecasts it, and carries a saved filter over new values.
// Run: dotnet fsi docs/example.fsx data/dem2gbp.csv
#r "nuget: VolKernel.FSharp, 0.1.0"

open System.IO
open VolKernel
open VolKernel.FSharp

let orFail result = Result.defaultWith failwith result

let returns = File.ReadLines fsi.CommandLineArgs[1] |> Seq.skip 1 |> Seq.map float |> Seq.toArray
let past, latest = Array.splitAt (returns.Length - 5) returns

let fit = past |> Garch.fit { Spec.Default with Noise = Noise.StudentT } |> Result.bind Estimates.requireConverged |> orFail
printfn $"{fit}"
printfn $"{fit |> Forecast.ofFit 5 |> orFail}"
printfn $"{fit |> Risk.ofFit (Tail.Historical 0.01) 10 |> orFail}"

let saved = fit |> Streaming.ofFit (Tail.Law 0.01) |> orFail |> Streaming.toJson
let filter = Streaming.ofJson saved |> orFail

for value in latest do
    match Streaming.push filter value with
    | Ok update -> printfn $"%6.3f{value} -> value at risk %.3f{update.ValueAtRisk}"
    | Error message -> printfn $"skipped: {message}"
