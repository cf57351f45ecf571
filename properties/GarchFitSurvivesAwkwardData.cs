namespace VolKernel.Properties;

public sealed class GarchFitSurvivesAwkwardData
{
    // This case is a robust EGARCH(3,2) of a series that falls silent.
    [Fact]
    public void A_fit_prints_even_if_its_variance_underflows() => Every_model_gives_finite_results_or_an_error_that_names_the_cause(new(1945464448));

    [SeededProperty(40)]
    public void Every_model_gives_finite_results_or_an_error_that_names_the_cause(Seed seed)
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
        double[] series = [.. Enumerable.Range(0, random.Next(60, 300)).Select(patterns[random.Next(patterns.Length)])];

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
}
