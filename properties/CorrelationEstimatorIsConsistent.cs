namespace VolKernel.Properties;

public sealed class CorrelationEstimatorIsConsistent
{
    [SeededProperty(3)]
    public void Sixteen_times_the_data_quarter_the_error_where_the_radius_is_below_one(Seed seed)
    {
        Random random = seed.CreateRandom();
        SeriesModel model = PublishedEquations.Draw(random, "arch-on-values", 2, 0, 0.3, 0, MeanSpec.Ar(2, intercept: false));
        Assert.True(MomentMatrix.Of(model, 4).SpectralRadius < 1);
        double Error(int length) => Math.Sqrt(Enumerable.Range(0, 150).Average(run =>
        {
            var stream = new StreamingCorrelation(2);
            stream.Push(model.Simulate(length, Seeds.Derive(seed.Value, length + run)));
            return stream.ToFit()!.Parameters.Sum(estimate => Math.Pow(estimate.Value - model.Parameters[estimate.Key], 2));
        }));

        // The slope's own standard error is 0.021.
        Close.Absolute(-0.5, Math.Log(Error(6400) / Error(400)) / Math.Log(16), 0.11);
    }

    [SeededProperty(40)]
    public void Online_equals_batch_however_the_values_are_pushed(Seed seed)
    {
        Random random = seed.CreateRandom();
        int order = random.Next(1, 6), length = random.Next(3) == 0 ? order + 1023 + random.Next(3) : random.Next(40, 6000);
        double[] series =
            PublishedEquations.Draw(random, "arch-on-values", order, 0, 0.3, 0, MeanSpec.Ar(order, intercept: false)).Simulate(length, seed.Value);
        StreamingCorrelation single = new(order), chunked = new(order);
        Array.ForEach(series, single.Push);
        foreach (double[] chunk in series.Chunk(random.Next(20, 3000)))
        {
            chunked.Push(chunk);
            _ = chunked.ToFit();
        }

        FitResult online = single.ToFit()!, batch = ArArch.Fit(series, order);
        Assert.Equal(online.Parameters.Values, chunked.ToFit()!.Parameters.Values);
        Assert.Equal(online.StandardErrors.Values, chunked.ToFit()!.StandardErrors.Values);
        Close.Relative(batch.Parameters.Values.Take(order), online.Parameters.Values, 1e-12, floor: 1);
        Close.Relative(batch.StandardErrors.Values.Take(order).Cast<double>(), online.StandardErrors.Values.Cast<double>(), length <= 1024 ? 1e-12 : 0.1);
    }

    [SeededProperty(200)]
    public void Dirty_or_short_series_give_a_finite_fit(Seed seed)
    {
        Random random = seed.CreateRandom();
        int order = random.Next(1, 4);
        SeriesModel model = Examples.ArArchModel([random.NextDouble()], [2 * random.NextDouble()]).WithNoise(NoiseLaw.StudentT(3));
        double[] series =
            model.Simulate(random.Next(40, 600), seed.Value, new() { OutlierRate = 0.02 * random.Next(2), OutlierSize = Math.Pow(10, random.Next(6)) });
        double zeros = 0.7 * random.Next(2);
        ArArchFit fit = ArArch.Fit([.. series.Select((value, t) => t > 10 && random.NextDouble() < zeros ? 0 : value)], order);
        Assert.DoesNotContain("NaN", fit.ToString());
        Assert.True(fit.Converged, fit.ToString());
    }
}
