using MathNet.Numerics.Distributions;

namespace VolKernel.Properties;

/// <summary>Random residuals with columns of weights, and the residual process computed from its definition.</summary>
internal sealed record ProcessCase(double[] Residuals, double[] Weights)
{
    public int Columns => Weights.Length / Residuals.Length;

    public static ProcessCase Draw(Random random, int maxLength = 150)
    {
        double[] residuals = Awkward(random, random.Next(1, maxLength));
        return new(residuals, [.. Enumerable.Range(0, residuals.Length * random.Next(1, 4)).Select(_ => (3 * random.NextDouble()) - 1)]);
    }

    /// <summary>Values that are smooth, tied, clustered, ordered or spread over many powers of ten.</summary>
    public static double[] Awkward(Random random, int length)
    {
        Func<int, double>[] patterns =
        [
            _ => Normal.Sample(random, 0, 1),
            _ => Cauchy.Sample(random, 0, 1),
            _ => random.Next(-3, 4),
            _ => random.Next(3) > 0 ? 0 : Normal.Sample(random, 0, 1),
            _ => random.Next(3) + (1e-13 * random.NextDouble()),
            _ => (random.Next(2) - 0.5) * Math.Pow(10, random.Next(-300, 300)),
            i => 2 - (4.0 * i / length),
        ];
        return [.. Enumerable.Range(0, length).Select(patterns[random.Next(patterns.Length)])];
    }

    public double At(double x, int column)
    {
        int n = Residuals.Length;
        double empirical = (double)Residuals.Count(e => e <= x) / n, sum = 0;
        for (int t = 0; t < n; t++)
            sum += Weights[(column * n) + t] * ((Residuals[t] <= x ? 1 : 0) - empirical);
        return sum / Math.Sqrt(n);
    }

    public IEnumerable<double> On(double[] grid) => Enumerable.Range(0, Columns).SelectMany(column => grid.Select(x => At(x, column)));

    public double SquaredNorm(double x) => On([x]).Sum(value => value * value);
}
