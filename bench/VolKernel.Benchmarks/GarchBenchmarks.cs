using BenchmarkDotNet.Attributes;

namespace VolKernel.Benchmarks;

/// <summary>Fits of DEM/GBP from a cold start, against the default one. The robust fit's target is a ratio of at most 10.</summary>
[MemoryDiagnoser]
public class GarchBenchmarks
{
    private readonly double[] _returns = ReferenceData.Dem2Gbp;
    private readonly double[] _noise = SeriesModel.Create(new() { Volatility = VolatilitySpec.Constant }, 0, 1).Simulate(1974, seed: 1);
    private readonly double[] _parameters = new double[4];
    private readonly double[] _errors = new double[4];
    private readonly Workspace _workspace = new();
    private readonly GarchOptions _robust = new() { Method = GarchMethod.Robust };

    [Benchmark(Baseline = true)]
    public GarchFit Likelihood() => Garch.Fit(_returns);

    [Benchmark]
    public GarchEstimate OnWorkspace() => Garch.Estimate(_returns, ModelSpec.Default, _parameters, _errors, workspace: _workspace);

    [Benchmark]
    public GarchFit Robust() => Garch.Fit(_returns, options: _robust);

    [Benchmark]
    public GarchFit WhiteNoise() => Garch.Fit(_noise);

    [Benchmark]
    public GarchFit GjrSkewT() => Garch.Fit(_returns, new() { Volatility = VolatilitySpec.Gjr(), Noise = NoiseFamily.SkewT });

    [Benchmark]
    public GarchFit Egarch() => Garch.Fit(_returns, new() { Volatility = VolatilitySpec.Egarch() });

    [Benchmark]
    public GarchFit Garch22() => Garch.Fit(_returns, new() { Volatility = VolatilitySpec.Garch(2, 2) });
}

/// <summary>The default fit as the series grows; the time should grow in proportion.</summary>
[MemoryDiagnoser]
public class GarchLengthBenchmarks
{
    private double[] _series = [];

    [Params(10_000, 100_000, 1_000_000, 10_000_000)]
    public int Length { get; set; }

    [GlobalSetup]
    public void Simulate() => _series = SeriesModel.Create(new(), 0, 0.05, 0.1, 0.85).Simulate(Length, seed: 1);

    [Benchmark]
    public GarchFit Likelihood() => Garch.Fit(_series);
}
