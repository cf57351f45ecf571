namespace VolKernel.Properties;

public sealed class ArchSurvivesAwkwardSeries
{
    [SeededProperty(150)]
    public void Any_finite_series_gets_finite_estimates_or_an_error_about_the_series(Seed seed)
    {
        Random random = seed.CreateRandom();
        double[] series = ProcessCase.Awkward(random, random.Next(20, 300));
        if (random.Next(3) == 0)
            series = [.. series.Select((y, t) => Math.Clamp(y, -1e100, 1e100) * Math.Exp(t * 0.1))];
        var options = new ArchOptions { Method = (ArchMethod)random.Next(2), Mean = (MeanMethod)random.Next(3), Scale = (ArchScale)random.Next(2) };
        ArchFit fit;
        try
        {
            fit = random.Next(3) == 0 ? Arch.Select(series, 5, options) : Arch.Fit(series, random.Next(1, 5), options);
        }
        catch (ArgumentException error) when (error.ParamName == "series")
        {
            return;
        }

        Assert.All(fit.Parameters.Values.Append(fit.Objective).Concat(fit.OrderCriteria), value => Assert.True(double.IsFinite(value), fit.ToString()));
    }
}
