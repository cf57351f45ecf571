namespace VolKernel.Properties;

public sealed class ValueAtRiskHasItsNominalRate
{
    [SeededProperty(40)]
    public void One_step_losses_exceed_it_at_that_rate_and_average_the_expected_shortfall(Seed seed)
    {
        const int History = 40_000, Steps = 40_000;
        Random random = seed.CreateRandom();
        SeriesModel model = AnyModel.Draw(random);
        var risk = new RiskOptions { Probability = random.Next(2) == 0 ? 0.01 : 0.05, Method = (RiskMethod)random.Next(2) };
        double[] series = model.Simulate(History + Steps, seed.Value);
        StreamingFilter filter = StreamingFilter.Create(series.AsSpan(0, History), model, new() { Risk = risk, MaxResiduals = History });

        // The mean of (loss − VaR)⁺/p is ES − VaR under any law, discrete ones too.
        var excesses = new double[Steps];
        double shortfall = (filter.ExpectedShortfall - filter.ValueAtRisk) / filter.NextVolatility;
        for (int t = 0; t < Steps; t++)
        {
            excesses[t] = Math.Max(-series[History + t] - filter.ValueAtRisk, 0) / filter.NextVolatility / risk.Probability;
            filter.Push(series[History + t]);
        }

        // A historical tail has sampling error of its own, of the same size.
        double reach = 5 * Math.Sqrt((risk.Method == RiskMethod.Historical ? 2.0 : 1.0) / Steps);
        Close.Absolute(risk.Probability, excesses.Average(excess => excess > 0 ? 1.0 : 0), reach * Math.Sqrt(risk.Probability));
        Close.Absolute(shortfall, excesses.Average(), reach * Math.Sqrt(excesses.Average(excess => excess * excess)));
    }

    [SeededProperty(10)]
    public void Five_step_losses_exceed_the_simulated_figure_at_its_rate(Seed seed)
    {
        const int Blocks = 1500, Horizon = 5;
        SeriesModel model = AnyModel.Draw(seed.CreateRandom());
        double[] series = model.Simulate(100 + (Blocks * Horizon), seed.Value);
        StreamingFilter filter = StreamingFilter.Create(series.AsSpan(0, 100), model, new() { Risk = new() { Probability = 0.1, Paths = 200 } });
        int exceeded = 0, block = 0;
        foreach (double[] values in series.Skip(100).Chunk(Horizon))
        {
            exceeded += -values.Sum() > filter.Risk(Horizon, seed: block++).ValueAtRisk ? 1 : 0;
            Array.ForEach(values, value => filter.Push(value));
        }

        Close.Absolute(0.1, (double)exceeded / Blocks, 5 * Math.Sqrt(0.1 * 0.9 / Blocks));
    }
}
