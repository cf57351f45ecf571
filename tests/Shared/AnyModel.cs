namespace VolKernel.Testing;

/// <summary>Draws a calm, stationary model of any form: every equation, order, mean and noise law.</summary>
internal static class AnyModel
{
    public static readonly string[] Equations = ["constant", "arch", "garch", "gjr", "tgarch", "aparch", "egarch", "arch-on-values"];

    public static SeriesModel Draw(Random random, string? equation = null, NoiseLaw? noise = null)
    {
        var spec = new ModelSpec
        {
            Mean = MeanSpec.Ar(Math.Max(0, random.Next(-2, 4)), intercept: random.Next(2) == 0),
            Volatility = VolatilitySpec.FromName(equation ?? Equations[random.Next(Equations.Length)], random.Next(1, 4), random.Next(3)),
        };
        double Between(double low, double high) => low + ((high - low) * random.NextDouble());
        double Value(string name) => name.TrimEnd('1', '2', '3') switch
        {
            "mu" => Between(-0.2, 0.2),
            "ar" => Between(-0.4, 0.6) / spec.Mean.ArOrder,
            "omega" => Between(0.05, 0.5),
            "gamma" => Between(0, spec.Volatility.Name == "aparch" ? 0.4 : 0.1 / spec.Volatility.P),
            "beta" => Between(0.2, 0.7) / spec.Volatility.Q,
            "delta" => random.Next(3) switch { 0 => 1, 1 => 2, _ => Between(0.8, 2.2) },
            _ => Between(0.02, 0.15) / spec.Volatility.P,
        };
        return SeriesModel.Create(spec, [.. spec.ParameterNames.Select(Value)]).WithNoise(noise ?? Noise(random));
    }

    public static NoiseLaw Noise(Random random) =>
        random.Next(8) == 0 ? NoiseLaw.Empirical([.. Enumerable.Range(0, 2000).Select(_ => Math.Sqrt(random.NextDouble()))]) : Smooth(random);

    public static NoiseLaw Smooth(Random random) => random.Next(7) switch
    {
        0 => NoiseLaw.StudentT(9 + random.NextDouble()),
        1 => NoiseLaw.SkewT(10 + random.NextDouble(), random.NextDouble() - 0.6),
        2 => NoiseLaw.Ged(1.2 + random.NextDouble()),
        3 => NoiseLaw.MixedNormal(0.1, 1.5 + (0.5 * random.NextDouble())),
        _ => NoiseLaw.Normal,
    };
}
