module VolKernel.FSharp.Tests.ModelTests

open VolKernel
open VolKernel.FSharp
open Xunit

[<Fact>]
let ``Every union case names the model of the same name`` () =
    same (ModelSpec()) (Spec.Default.ToModelSpec())

    for mean, volatility, noise, words in
        [ Mean.Zero, Volatility.Constant, Noise.StudentT, "constant variance, zero mean, t noise"
          Mean.Ar 2, Volatility.Arch 3, Noise.SkewT, "ARCH(3), AR(2) mean, skewed t noise"
          Mean.Constant, Volatility.Garch(2, 1), Noise.Ged, "GARCH(2,1), constant mean, GED noise"
          Mean.Zero, Volatility.Gjr(1, 2), Noise.Normal, "GJR(1,2), zero mean, normal noise"
          Mean.Zero, Volatility.Tgarch(1, 2), Noise.Normal, "TGARCH(1,2), zero mean, normal noise"
          Mean.Zero, Volatility.Aparch(1, 2), Noise.Normal, "APARCH(1,2), zero mean, normal noise"
          Mean.Zero, Volatility.Egarch(1, 2), Noise.Normal, "EGARCH(1,2), zero mean, normal noise"
          Mean.ArWithoutIntercept 1, Volatility.ArchOnValues 1, Noise.Normal, string (ModelSpec.ArArch 1) ] do
        same words (string ({ Mean = mean; Volatility = volatility; Noise = noise }.ToModelSpec()))

[<Fact>]
let ``A model is simulated, filtered and judged`` () =
    let model = published ()
    let clean = model |> Model.simulate 500 1 |> ok
    let dirty = model |> Model.simulateWith { Rate = 0.1; Size = 7.0 } 500 1 |> ok
    same (model.Simulate(500, 1)) clean
    same (set [ 0.0; 7.0 ]) (Array.map2 (fun a b -> round (abs (a - b))) clean dirty |> set)
    same (model.Filter(clean).NextVariance) (List.ofArray clean |> Model.filter model |> ok).NextVariance
    near 1e-12 (0.153134 + 0.805974) (Model.stationarity model |> ok).Persistence
    near 1e-9 (0.153134 + 0.805974) (Model.mixing model |> ok).SpectralRadius

[<Fact>]
let ``Bad input is an Error with the library's message`` () =
    Model.create Spec.Default [ "mu", 0.0 ] |> refused "No value is given for omega"
    Model.create { Spec.Default with Mean = Mean.Ar -1 } [] |> refused "order is -1"
    [ 1.0; nan; 2.0 ] |> Model.filter (published ()) |> refused "index 1"

[<Fact>]
let ``A fault in the caller's sequence stays an exception`` () =
    let broken = Seq.init 3 (fun _ -> invalidOp "broken")
    Assert.Throws<System.InvalidOperationException>(fun () -> Robust.median broken |> ignore) |> ignore
