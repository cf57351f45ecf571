namespace VolKernel.Tests.Forecasting;

public sealed class StreamingTests
{
    public static TheoryData<string> Equations => [.. AnyModel.Equations];

    [Theory]
    [MemberData(nameof(Equations))]
    public void An_update_with_all_its_readings_allocates_nothing(string equation)
    {
        var random = new Random(1);
        for (int draw = 0; draw < 8; draw++)
        {
            SeriesModel model = AnyModel.Draw(random, equation).WithRobust(draw % 2 == 0);
            double[] series = model.Simulate(200, draw);
            StreamingFilter filter = StreamingFilter.Create(series, model);
            Assert.True(double.IsFinite(Update(filter, series)));
            long before = GC.GetAllocatedBytesForCurrentThread();
            Update(filter, series);
            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        }
    }

    [Fact]
    public void A_garch_update_is_the_written_recursion()
    {
        StreamingFilter filter = StreamingFilter.Create([1, -1, 2], SeriesModel.Create(new(), 0.5, 0.1, 0.2, 0.7));
        double variance = filter.NextVariance;
        Tick tick = filter.Push(-9.5);
        Assert.Equal((-10, Math.Sqrt(variance), true), (tick.Residual, tick.Volatility, tick.IsOutlier));
        Close.Relative(0.1 + (0.2 * 100) + (0.7 * variance), filter.NextVariance, 1e-15);
        Assert.Contains("unchanged", Assert.Throws<ArgumentException>(() => filter.Push(1e200)).Message);
        Close.Relative(0.1 + (0.2 * 100) + (0.7 * variance), filter.NextVariance, 1e-15);
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e20)]
    [InlineData(1e300)]
    public void A_robust_filter_takes_a_bad_tick_of_any_size_as_three_standard_deviations(double size)
    {
        SeriesModel model = SeriesModel.Create(new() { Mean = MeanSpec.Ar(1) }, 0.3, 0.5, 0.1, 0.2, 0.7).WithRobust(true);
        StreamingFilter hit = StreamingFilter.Create(model.Simulate(100, 1), model), bounded = hit.Copy();
        Assert.False(bounded.Push(bounded.NextMean + (3 * bounded.NextVolatility)).IsOutlier);
        Assert.True(hit.Push(size).IsOutlier);
        Close.Relative([bounded.NextMean, bounded.NextVariance], [hit.NextMean, hit.NextVariance], 1e-12);
    }

    private static double Update(StreamingFilter filter, double[] values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += (filter.Push(value).IsOutlier ? 1 : 0) + filter.NextVariance + filter.ValueAtRisk + filter.ExpectedShortfall;
        return sum;
    }
}
