using System.Collections.Immutable;
using System.Numerics.Tensors;
using BenchmarkDotNet.Attributes;

namespace VolKernel.Benchmarks;

/// <summary>GARCH(1,1) fits of 1,000 series of 500 to 3,500 values, on one thread and on two.</summary>
[MemoryDiagnoser]
public class BatchBenchmarks
{
    private readonly double[][] _series =
        [.. Enumerable.Range(0, 1000).Select(i => SeriesModel.Create(new(), 0, 0.05, 0.1, 0.85).Simulate(500 + (i * 37 % 3001), i))];

    [Benchmark(Baseline = true)]
    public ImmutableArray<BatchResult<GarchFit>> OneThread() => Batch.Fit(_series, options: new() { MaxThreads = 1 });

    [Benchmark]
    public ImmutableArray<BatchResult<GarchFit>> TwoThreads() => Batch.Fit(_series, options: new() { MaxThreads = 2 });

    /// <summary>Vector arithmetic that shares nothing, as a control: virtual cores often share their vector units.</summary>
    internal void Exponentials(int threads) => Batch.Run(
        _series,
        series =>
        {
            Span<double> results = stackalloc double[500];
            for (int pass = 0; pass < 400; pass++)
                TensorPrimitives.Exp(series.AsSpan(0, results.Length), results);
            return results[0];
        },
        new() { MaxThreads = threads });
}
