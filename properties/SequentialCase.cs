namespace VolKernel.Properties;

/// <summary>A random stationary TGARCH model, with settings under which its sequential estimate is guaranteed.</summary>
internal sealed record SequentialCase(SeriesModel Model, double[] Lambda, double[] Beta, SequentialOptions Options)
{
    public static SequentialCase Draw(Random random, int maxOrder = 3)
    {
        int p = random.Next(1, maxOrder + 1), q = random.Next(3);
        double[] beta = [.. Enumerable.Range(0, q).Select(_ => 0.5 * random.NextDouble() / q)];
        double[] lambda = [0.5 + random.NextDouble(), .. Enumerable.Range(0, 2 * p).Select(_ => 0.4 * random.NextDouble() / p)];
        NoiseLaw noise = new[] { NoiseLaw.Normal, NoiseLaw.StudentT(5), NoiseLaw.Laplace }[random.Next(3)];
        SeriesModel model = SeriesModel.Create(new() { Mean = MeanSpec.Zero, Volatility = VolatilitySpec.Tgarch(p, q) }, [.. lambda, .. beta]);
        return new(model.WithNoise(noise), lambda, beta, new() { Order = p, Noise = noise, Bound = random.Next(2) == 0 ? lambda.Sum() : null });
    }

    /// <summary>Feeds a simulated path to a new estimator until it stops.</summary>
    public SequentialTgarch RunToTheEnd(double meanSquaredError, Random random)
    {
        var estimator = new SequentialTgarch(Beta, meanSquaredError, Options);
        ModelState state = Simulator.StartAtLevel(Model);
        while (!estimator.Push(Simulator.Step(state, Model.Noise.Sample(random))))
            Assert.True(estimator.Observations < 20_000_000, "The estimator does not stop.");
        return estimator;
    }
}
