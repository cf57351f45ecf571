namespace VolKernel.Properties;

public sealed class BatchIsIndependentOfThreads
{
    [SeededProperty(4)]
    public void Each_slot_holds_exactly_what_a_fit_of_that_series_alone_gives(Seed seed)
    {
        Random random = seed.CreateRandom();
        SeriesModel model = SeriesModel.Create(new(), 0, 0.1, 0.1, 0.8);
        double[][] series = [.. Enumerable.Range(0, 12).Select(i => model.Simulate(i % 7 == 0 ? 2 : random.Next(100, 800), random.Next()))];
        series[random.Next(series.Length)][1] = double.NaN;
        var spec = new ModelSpec { Volatility = VolatilitySpec.Gjr(), Noise = (NoiseFamily)random.Next(2) };
        var options = new GarchOptions { Method = spec.Noise == NoiseFamily.Normal && random.Next(2) == 0 ? GarchMethod.Robust : GarchMethod.Likelihood };
        static string Exactly(GarchFit fit) => string.Join(' ', [.. fit.Parameters.Values, .. fit.StandardErrors.Values, (double?)fit.LogLikelihood]);
        string Alone(double[] values)
        {
            GarchFit? fit = null;
            return Record.Exception(() => fit = Garch.Fit(values, spec, options))?.Message ?? Exactly(fit!);
        }

        string[] expected = [.. series.Select(Alone)];
        foreach (int threads in new[] { 1, 2, 7 })
        {
            BatchResult<GarchFit>[] slots = [.. Batch.Fit(series, spec, new() { MaxThreads = threads }, options)];
            Assert.Equal(expected, slots.Select(slot => slot.Succeeded ? Exactly(slot.Value) : slot.Error.Message));
            Assert.InRange(slots.Count(slot => !slot.Succeeded), 2, 3);
        }
    }
}
