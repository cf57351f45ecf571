namespace VolKernel.Properties;

public sealed class StreamingEqualsBatch
{
    // The two start from the mean squares of different samples, which 400 values of these calm models forget entirely.
    [SeededProperty(100)]
    public void Pushing_the_rest_of_a_series_gives_the_batch_filter_of_the_whole(Seed seed)
    {
        Random random = seed.CreateRandom();
        SeriesModel model = AnyModel.Draw(random).WithRobust(random.Next(2) == 0);
        double[] series = model.Simulate(600, seed.Value, new() { OutlierRate = model.Spec.Volatility.Name == "egarch" ? 0 : 0.02 });
        int cut = random.Next(400, 600);
        FilteredSeries batch = model.Filter(series);
        StreamingFilter filter = StreamingFilter.Create(series.AsSpan(0, cut), model);
        for (int t = cut; t < series.Length; t++)
        {
            Tick tick = filter.Push(series[t]);
            Close.Relative(batch.Volatility[t - batch.Offset], tick.Volatility, 1e-13);
            Close.Relative(batch.StandardizedResiduals[t - batch.Offset], tick.StandardizedResidual, 1e-13, floor: 1);
            Assert.Equal(batch.Outliers.Contains(t), tick.IsOutlier);
        }

        Close.Relative(batch.NextVariance, filter.NextVariance, 1e-13);
        Close.Relative(batch.NextMean, filter.NextMean, 1e-13, floor: 1);
        Assert.Equal(series.Length, filter.Observations);
    }

    [SeededProperty(100)]
    public void A_refused_value_leaves_the_filter_as_it_was(Seed seed)
    {
        Random random = seed.CreateRandom();
        SeriesModel model = AnyModel.Draw(random).WithRobust(random.Next(2) == 0);
        StreamingFilter filter = StreamingFilter.Create(model.Simulate(50, seed.Value), model), untouched = filter.Copy();
        bool overflows = !model.IsRobust && model.Spec.Volatility.Name != "constant";
        double[] refused = overflows ? [double.NaN, double.PositiveInfinity, 1e300] : [double.NaN, double.NegativeInfinity];
        foreach (double value in model.Simulate(5, seed.Value + 1))
        {
            foreach (double bad in refused)
                Assert.Contains("unchanged", Assert.Throws<ArgumentException>(() => filter.Push(bad)).Message);
            Assert.Equal(untouched.Push(value), filter.Push(value));
            Assert.Equal((untouched.Observations, untouched.NextMean, untouched.NextVariance), (filter.Observations, filter.NextMean, filter.NextVariance));
        }
    }
}
