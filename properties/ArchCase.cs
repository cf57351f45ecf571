namespace VolKernel.Properties;

/// <summary>A series from a random stationary ARCH model with ω = 1, so that θ = α.</summary>
internal sealed record ArchCase(double[] Theta, double[] Series, ArchOptions Options)
{
    public int Order => Theta.Length;

    public static ArchCase Draw(Random random, int minLength = 300, int maxLength = 1200)
    {
        int order = random.Next(1, 4);
        double[] theta = [.. Enumerable.Range(0, order).Select(_ => (0.1 + (0.7 * random.NextDouble())) / order)];
        SeriesModel model = SeriesModel.Create(new() { Mean = MeanSpec.Zero, Volatility = VolatilitySpec.Arch(order) }, [1, .. theta]);
        NoiseLaw noise = new[] { NoiseLaw.Normal, NoiseLaw.StudentT(3), NoiseLaw.MixedNormal() }[random.Next(3)];
        double[] series = model.WithNoise(noise)
            .Simulate(random.Next(minLength, maxLength), random.Next(), new() { OutlierRate = 0.01 * random.Next(2), OutlierSize = 100 });
        return new(theta, series, new() { Method = (ArchMethod)random.Next(2), Mean = (MeanMethod)random.Next(3) });
    }

    /// <summary>The residuals at θ, and the weights φ_k = y²_{t−k}/(1 + Σ y²_{t−j}), which lie in [0, 1].</summary>
    public ProcessCase Process()
    {
        var residuals = new double[Series.Length - Order];
        ArchFilter.Residuals(Series, 1, Theta, residuals);
        double Weight(int t, int k) => Math.Pow(Series[t + Order - 1 - k], 2) / (1 + Series[t..(t + Order)].Sum(y => y * y));
        return new(residuals, [.. Enumerable.Range(0, Order).SelectMany(k => residuals.Select((_, t) => Weight(t, k)))]);
    }

    /// <summary>The estimators' own view of the series.</summary>
    public ArchResiduals Prepare()
    {
        var workspace = new Workspace();
        return new(new(Arch.Standardize(Series, Order, Options, workspace), Order, Options), workspace);
    }
}
