using MathNet.Numerics.Statistics;

namespace VolKernel;

/// <summary>The growth rate of a random recursion without its constant term, from one path with a fixed seed.</summary>
internal static class SimulatedExponent
{
    private const int Seed = 1, BatchLength = 2048, FewestBatches = 64, MostBatches = 1024;

    /// <summary>The number of standard errors from zero at which the sign of an exponent counts as settled.</summary>
    public const double Settled = 3;

    /// <summary>The mean log growth with its batch-means error. The path is lengthened for as long as the sign is in doubt.</summary>
    /// <param name="noise">The law of the draws.</param>
    /// <param name="step">Takes a draw, steps a state of norm 1, normalises it again and returns the norm that it had.</param>
    /// <param name="offset">Added to the exponent: the log of the factor by which the recursion was discounted.</param>
    /// <param name="ceiling">A known upper bound, from Jensen's inequality.</param>
    public static Exponent Of(NoiseLaw noise, Func<double, double> step, double offset, double ceiling)
    {
        Random random = Seeds.CreateRandom(Seed);
        var batches = new RunningStatistics();
        for (int batch = 0; ; batch++)
        {
            double sum = 0;
            for (int t = 0; t < BatchLength; t++)
                sum += Math.Log(step(noise.Sample(random)));
            if (!(sum > double.NegativeInfinity))
                return new(double.NegativeInfinity);
            if (batch == 0)
                continue;
            batches.Push(offset + (sum / BatchLength));
            if (batch < FewestBatches || !int.IsPow2(batch))
                continue;
            double error = batches.StandardDeviation / Math.Sqrt(batch);
            if (ceiling <= 0 || Math.Abs(batches.Mean) > Settled * error || batch == MostBatches)
                return new(Math.Min(batches.Mean, ceiling), error);
        }
    }
}
