using BenchmarkDotNet.Attributes;

namespace VolKernel.Benchmarks;

/// <summary>The correlation estimator on 100,000 values, against a plain loop that forms only Φ and G.</summary>
[MemoryDiagnoser]
public class CorrelationBenchmarks
{
    private double[] _series = [];
    private double[] _gram = [];
    private StreamingCorrelation _stream = new();

    [Params(1, 5)]
    public int Order { get; set; }

    [GlobalSetup]
    public void Setup() =>
        (_series, _gram, _stream) =
            (SeriesModel.Create(ModelSpec.ArArch(), 0.5, 1, 0.2).Simulate(100_000, 1), new double[(Order + 1) * (Order + 1)], new(Order));

    [Benchmark(Baseline = true)]
    public void PlainSums()
    {
        for (int t = Order; t < _series.Length; t++)
        {
            for (int i = 0; i <= Order; i++)
            {
                for (int j = 0; j <= i; j++)
                    _gram[(i * (Order + 1)) + j] += _series[t - i] * _series[t - j];
            }
        }
    }

    [Benchmark]
    public void Sums() => LagProducts.AddGram(_series, Order, _gram);

    [Benchmark]
    public void PushSpan() => _stream.Push(_series);

    [Benchmark]
    public void PushEach()
    {
        foreach (double value in _series)
            _stream.Push(value);
    }

    [Benchmark]
    public ArArchFit WholeFit() => ArArch.Fit(_series, Order);
}
