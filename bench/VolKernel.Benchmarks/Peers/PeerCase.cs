using VolKernel.Properties;

namespace VolKernel.Benchmarks;

/// <summary>One piece of work that both sides do.</summary>
/// <param name="Name">The name on the command line.</param>
/// <param name="Series">The data. Where there are several series, a time is the mean over them.</param>
/// <param name="Order">The order of an autoregression.</param>
/// <param name="Fit">Our fit, with default options and from a cold start; it returns the estimates in the peer's order.</param>
/// <param name="Loss">The objective at a series and some estimates, by a plain formula that scores both sides; smaller is better.</param>
internal sealed record PeerCase(string Name, double[][] Series, int Order, Func<double[], IReadOnlyList<double>> Fit, Func<double[], double[], double> Loss)
{
    /// <summary>Each case's name, the ratio that it aims at, and how it is built.</summary>
    public static readonly (string Name, double Target, Func<string, PeerCase> Create)[] All =
    [
        ("garch", 25, name => Likelihood(name, Demeaned(ReferenceData.Dem2Gbp), new() { Mean = MeanSpec.Zero })),
        ("garch-t", 500, name => Likelihood(name, ReferenceData.Nikkei, new() { Noise = NoiseFamily.StudentT })),
        ("aparch", 100, name => Likelihood(name, ReferenceData.Nikkei, new() { Volatility = VolatilitySpec.Aparch() })),
        ("lad-1e3", 5, name => Median(name, 1_000, 5, count: 16)),
        ("lad-1e4", 10, name => Median(name, 10_000, 5, count: 8)),
        ("lad-1e6", 20, name => Median(name, 1_000_000, 10, count: 1)),
    ];

    private static double[] Demeaned(double[] series)
    {
        double mean = series.Average();
        return [.. series.Select(value => value - mean)];
    }

    private static PeerCase Likelihood(string name, double[] series, ModelSpec spec) =>
        new(name, [series], 0, y => Garch.Fit(y, spec).Parameters.Values, (y, estimates) => -PlainLikelihood.Of(SeriesModel.Create(spec, estimates), y));

    // The work of a simplex varies from one sample to the next, so the small cases take several.
    private static PeerCase Median(string name, int length, int order, int count)
    {
        var spec = new ModelSpec { Mean = MeanSpec.Ar(order), Volatility = VolatilitySpec.Constant, Noise = NoiseFamily.StudentT };
        SeriesModel model = SeriesModel.Create(spec, [0.1, .. Enumerable.Range(1, order).Select(lag => -Math.Pow(-0.5, lag)), 1, 3]);
        double[] Fit(double[] y)
        {
            var coefficients = new double[order + 1];
            Lad.EstimateAutoregression(y, order, coefficients);
            return coefficients;
        }

        double Loss(double[] y, double[] b) =>
            Enumerable.Range(order, y.Length - order).Sum(t => Math.Abs(y[t] - b[0] - Enumerable.Range(1, order).Sum(lag => b[lag] * y[t - lag])));
        return new(name, [.. Enumerable.Range(0, count).Select(seed => model.Simulate(length, seed))], order, Fit, Loss);
    }
}
