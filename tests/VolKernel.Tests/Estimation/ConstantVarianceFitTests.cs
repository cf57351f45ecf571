namespace VolKernel.Tests;

public sealed class ConstantVarianceFitTests
{
    [Theory]
    [InlineData(MeanMethod.Constant)]
    [InlineData(MeanMethod.Zero)]
    [InlineData(MeanMethod.Median)]
    public void The_model_has_the_residuals_of_the_autoregression(MeanMethod mean)
    {
        AutoregressionFit fit = Lad.Autoregression([.. ReferenceData.Dem2Gbp.Select(value => value + 3)], 2, new() { Mean = mean });
        Close.Relative(fit.Residuals, fit.ToSeriesFit().Filtered.Residuals, 1e-12, floor: 1);
    }

    [Fact]
    public void Outliers_move_the_variance_after_least_squares_but_not_after_lad()
    {
        SeriesModel model = SeriesModel.Create(new() { Volatility = VolatilitySpec.Constant }, 0, 4);
        double[] series = model.Simulate(20_000, 1, new() { OutlierRate = 0.01, OutlierSize = 100 });
        Close.Relative(4, Lad.Autoregression(series, 0).ToSeriesFit().Parameters["omega"], 0.1);
        Close.Relative(104, LeastSquares.Autoregression(series, 0).ToSeriesFit().Parameters["omega"], 0.25);
        Assert.Throws<InvalidOperationException>(() => Lad.Autoregression(series, 0, new() { Quantile = 0.1 }).ToSeriesFit());
    }
}
