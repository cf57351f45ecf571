namespace VolKernel.Cli;

/// <summary>The plots of <c>--report</c> and the rows of <c>--output</c>, for <c>analyze</c> and <c>fit</c>.</summary>
/// <param name="Series">The series.</param>
/// <param name="Fit">The fit that gives the residuals, the volatility and the outliers.</param>
/// <param name="Threshold">The standard deviations beyond which a value is an outlier.</param>
internal sealed record FitFiles(DataSeries Series, SeriesFit Fit, double Threshold)
{
    private const int MostLags = 20;

    /// <summary>One row for each value. Those that serve only as lags have empty cells.</summary>
    public void WriteRows(TextWriter writer, CancellationToken cancellation)
    {
        FilteredSeries filtered = Fit.Filtered;
        CsvColumn Of(string name, Func<int, double> value) => CsvColumn.Of(name, row => row < filtered.Offset ? double.NaN : value(row - filtered.Offset));
        CsvColumn[] columns =
        [
            CsvColumn.OfPlaces(Series),
            Of("residual", i => filtered.Residuals[i]),
            Of("volatility", i => filtered.Volatility[i]),
            CsvColumn.Of("outlier", row => row >= filtered.Offset && Math.Abs(filtered.StandardizedResiduals[row - filtered.Offset]) > Threshold ? 1 : 0),
            CsvColumn.Of(OwnName(), row => Series.Values[row]),
        ];
        Csv.Write(writer, Series.Values.Length, columns, cancellation);
    }

    /// <summary>The plots. One that cannot be made from this series is left out with a notice.</summary>
    /// <param name="host">The run.</param>
    /// <param name="mean">Gives the LAD autoregression whose signs are shown.</param>
    /// <param name="pair">Gives the ordinary and the robust fit to compare.</param>
    public Chart[] Charts(Host host, Func<AutoregressionFit> mean, Func<(SeriesFit Ordinary, SeriesFit Robust)>? pair)
    {
        string model = $"{(Fit.Model.IsRobust ? "the robust" : "the")} {Fit.Model.Spec.Volatility} fit";
        Chart? Try(string what, Func<Chart> draw) => host.Messages.Optional($"The plot of {what}", draw);
        Chart?[] charts =
        [
            .. SeriesCharts.Bands(Series, Fit.Filtered, Threshold, model),
            pair is null ? null : Try("robust against ordinary volatility", () =>
            {
                (SeriesFit ordinary, SeriesFit robust) = pair();
                return SeriesCharts.Volatilities(Series, ordinary.Filtered, robust.Filtered);
            }),
            Try("sign autocorrelations", () => SeriesCharts.SignAutocorrelations(mean(), Math.Clamp(Series.Values.Length / 5, 1, MostLags))),
            SeriesCharts.Quantiles([.. Fit.Filtered.StandardizedResiduals], Fit.Model.Noise),
            Try("the forecast", () => SeriesCharts.Forecast(Fit, model, host.Cancellation)),
            Fit.Model.Spec.Volatility.P == 0 ? null : Try("news impact", () => SeriesCharts.News(Fit)),
            SeriesCharts.ExceedancesInSample(Series, Fit),
        ];
        return [.. charts.OfType<Chart>()];
    }

    /// <summary>The name of the column of values: the user's, unless it would mislead or clash.</summary>
    private string OwnName() => Series.FromPrices ? $"{Series.Name} return"
        : Series.Difference > 0 ? $"{Series.Name} difference"
        : Cells.IsAnyOf(Series.Name, ["date", "line", "residual", "volatility", "outlier"]) ? $"{Series.Name} value"
        : Series.Name;
}
