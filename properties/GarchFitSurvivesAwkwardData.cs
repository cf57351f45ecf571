namespace VolKernel.Properties;

public sealed class GarchFitSurvivesAwkwardData
{
    [Theory]
    [InlineData(1945464448)]
    [InlineData(304380284)]
    [InlineData(631467297)]
    [InlineData(1754)]
    [InlineData(2910)]
    public void Egarch_on_a_degenerate_series_prints_and_converges_only_if_it_filters(int seed) =>
        Every_model_gives_finite_results_or_an_error_that_names_the_cause(new(seed));

    // Without a floor under the variance, these fits of Cauchy noise collapse one σ onto a residual that is zero to rounding.
    [Theory]
    [InlineData(1558)]
    [InlineData(2787)]
    public void Egarch_gains_nothing_from_rounding_errors(int seed)
    {
        (double[] series, ModelSpec spec, GarchOptions options) = Draw(new(seed));

        GarchFit fit = Garch.Fit(series, spec, options);

        Assert.Equal("egarch", spec.Volatility.Name);
        Close.Absolute(PlainLikelihood.Of(fit.Model, series), fit.LogLikelihood, 1e-3, fit.ToString());
    }

    [SeededProperty(40)]
    public void Every_model_gives_finite_results_or_an_error_that_names_the_cause(Seed seed)
    {
        (double[] series, ModelSpec spec, GarchOptions options) = Draw(seed);

        try
        {
            GarchFit fit = Garch.Fit(series, spec, options);
            double[] numbers = [fit.LogLikelihood, fit.Bic, .. fit.Parameters.Values, .. fit.StandardErrors.Values.Select(error => error ?? 0)];
            Assert.True(numbers.All(double.IsFinite), fit.Model.ToString());
            Assert.Equal(!fit.Converged, fit.ToString().Contains("NOT CONVERGED", StringComparison.Ordinal));
            Assert.True(!fit.Converged || fit.Filtered.Volatility.All(double.IsNormal), fit.Model.ToString());
            Assert.True(!options.RequireStationary || Persistence.Of(fit.Model) < 1, fit.Model.ToString());
        }
        catch (ArgumentException error) when (options.Method == GarchMethod.Robust)
        {
            Assert.Matches("^(Over half of the series|The robust mean loses track)", error.Message);
        }
    }

    private static (double[] Series, ModelSpec Spec, GarchOptions Options) Draw(Seed seed)
    {
        Random random = seed.CreateRandom();
        ModelSpec spec = AnyModel.Draw(random).Spec with { Noise = (NoiseFamily)random.Next(4) };
        var options = new GarchOptions { Method = (GarchMethod)random.Next(2), RequireStationary = random.Next(5) == 0 };
        double walk = 0, spike = Math.Pow(10, random.Next(1, 30));
        double Noise() => NoiseLaw.Normal.Sample(random);
        Func<int, double>[] patterns =
        [
            _ => Noise(),
            _ => Noise() / Noise(),
            _ => Math.Round(Noise()),
            _ => random.Next(4) == 0 ? Noise() : 0,
            _ => 1e6 + (walk += Noise()),
            t => Noise() * Math.Exp(0.03 * t),
            t => t % 97 == 50 ? spike : Noise(),
            t => t > 55 ? 0 : Noise(),
            t => t % 2,
            t => t,
        ];
        return ([.. Enumerable.Range(0, random.Next(60, 300)).Select(patterns[random.Next(patterns.Length)])], spec, options);
    }
}
