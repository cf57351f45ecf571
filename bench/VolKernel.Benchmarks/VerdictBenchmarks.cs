using BenchmarkDotNet.Attributes;

namespace VolKernel.Benchmarks;

/// <summary>What a reader of a fit pays for its stationarity verdict and its residual tests.</summary>
[MemoryDiagnoser]
public class VerdictBenchmarks
{
    private readonly SeriesModel _garch = SeriesModel.Create(new(), 0, 0.01, 0.15, 0.8);
    private readonly SeriesModel _longer = SeriesModel.Create(new() { Volatility = VolatilitySpec.Garch(2, 1) }, 0, 0.01, 0.1, 0.05, 0.8);
    private readonly SeriesModel _egarch = SeriesModel.Create(new() { Volatility = VolatilitySpec.Egarch() }, 0, 0.01, 0.2, -0.1, 0.97);
    private readonly ArArchFit _fit = ArArch.Fit(ReferenceData.Dem2Gbp, 5);

    [Benchmark]
    public StationarityResult ByQuadrature() => Stationarity.Of(_garch);

    [Benchmark]
    public StationarityResult BySimulation() => Stationarity.Of(_longer);

    [Benchmark]
    public StationarityResult Egarch() => Stationarity.Of(_egarch);

    [Benchmark]
    public StationarityResult ArArchOfOrder5() => Stationarity.Of(_fit.Model);

    [Benchmark]
    public MixingResult CouplingLag() => Mixing.Of(_longer);

    [Benchmark]
    public ResidualTestsResult AllResidualTests() => ResidualTests.Of(_fit);
}
