namespace VolKernel.Properties;

public sealed class BacktestHasNoLookAhead
{
    [SeededProperty(20)]
    public void Changing_a_value_and_all_after_it_changes_no_forecast_up_to_that_value(Seed seed)
    {
        Random random = seed.CreateRandom();
        double[] series = SeriesModel.Create(new(), 0.1, 0.1, 0.15, 0.75).Simulate(262, seed.Value);
        int cut = random.Next(250, 260), estimator = random.Next(3);
        double[] changed = [.. series[..cut], .. series[cut..].Select(value => (3 * value) - 5), .. new double[random.Next(2)]];
        var spec = new ModelSpec { Mean = MeanSpec.Ar(random.Next(2)), Volatility = VolatilitySpec.FromName(random.Next(2) == 0 ? "garch" : "tgarch") };
        var options = new BacktestOptions
        {
            Window = 250,
            Expanding = random.Next(2) == 0,
            RefitEvery = random.Next(1, 5),
            WarmStart = random.Next(3) > 0,
            Risk = new() { Probability = 0.05, Method = (RiskMethod)random.Next(2) },
        };
        (double, double, double, double)[] Forecasts(double[] values) =>
        [
            .. (estimator == 2
                ? Backtest.RunWith(values, window => Arch.Fit(window), options)
                : Backtest.Run(values, spec, options, new() { Method = estimator == 0 ? GarchMethod.Likelihood : GarchMethod.Robust }))
            .Steps.Select(step => (step.Mean, step.Volatility, step.ValueAtRisk, step.ExpectedShortfall)),
        ];

        (double, double, double, double)[] before = Forecasts(series), after = Forecasts(changed);
        Assert.Equal(before[..(cut - 249)], after[..(cut - 249)]);
        Assert.True(options.RefitEvery > 1 || before[cut - 249] != after[cut - 249], "The next refit must see the changed value.");
    }
}
