using BenchmarkDotNet.Attributes;
using MathNet.Numerics.Distributions;

namespace VolKernel.Benchmarks;

/// <summary>
/// K_n from the series at n = 10^4 and p = 3, and whole fits, against a plain scalar K_n. The targets are ratios of at most 0.25 for
/// K_n and 25 for the MD fit.
/// </summary>
[MemoryDiagnoser]
public class ArchBenchmarks
{
    private const int Rows = ArchWorkload.Rows;

    private readonly ArchWorkload _work = new();
    private readonly Workspace _workspace = new();
    private readonly ArchOptions _gm = new() { Method = ArchMethod.GeneralizedM };
    private readonly double[] _residuals = new double[Rows];
    private readonly int[] _order = new int[Rows];

    [GlobalSetup]
    public void CheckThatBothAgree()
    {
        double scalar = ScalarDistance(), vector = ResidualProcess.SquaredIntegral(_work.Residuals, _work.Weights);
        if (!(Math.Abs(scalar - vector) <= 1e-9 * scalar))
            throw new InvalidOperationException($"K_n is {vector}, but the plain version gives {scalar}.");
    }

    [Benchmark(Baseline = true)]
    public double ScalarDistance()
    {
        double[] y = _work.Next().Series, weights = _work.Weights, theta = _work.Theta;
        Span<double> means = stackalloc double[theta.Length], sums = stackalloc double[theta.Length];
        for (int t = 0; t < Rows; t++)
        {
            double variance = 1;
            for (int k = 0; k < theta.Length; k++)
            {
                variance += theta[k] * y[t + 2 - k] * y[t + 2 - k];
                means[k] += weights[(k * Rows) + t] * (1.0 / Rows);
            }

            (_residuals[t], _order[t]) = (y[t + 3] / Math.Sqrt(variance), t);
        }

        Array.Sort(_residuals, _order);
        double total = 0, norm = 0, previous = 0;
        for (int i = 0; i < Rows; i++)
        {
            double level = Normal.CDF(0, 1, _residuals[i]);
            (total, previous, norm) = (total + (norm * (level - previous)), level, 0);
            for (int k = 0; k < theta.Length; k++)
            {
                sums[k] += weights[(k * Rows) + _order[i]] - means[k];
                norm += sums[k] * sums[k];
            }
        }

        return total / Rows;
    }

    [Benchmark]
    public double Distance()
    {
        ArchFilter.Residuals(_work.Next().Series, 1, _work.Theta, _residuals);
        return ResidualProcess.SquaredIntegral(_residuals, _work.Weights, null, _workspace);
    }

    [Benchmark]
    public ArchFit MinimumDistanceFit() => Arch.Fit(_work.Next().Series, 3);

    [Benchmark]
    public ArchFit GeneralizedMFit() => Arch.Fit(_work.Next().Series, 3, _gm);

    [Benchmark]
    public ArchFit SelectOrder() => Arch.Select(_work.Next().Series);
}
