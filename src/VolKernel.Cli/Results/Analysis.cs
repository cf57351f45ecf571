namespace VolKernel.Cli;

/// <summary>The fits behind <c>analyze</c>.</summary>
/// <param name="Series">The series.</param>
/// <param name="CheckedMean">The LAD autoregression, with its sign tests.</param>
/// <param name="Volatility">The minimum-distance ARCH fit to its residuals.</param>
/// <param name="Garch">GARCH(1,1) with the same lags in the mean; null if the series does not allow it.</param>
/// <param name="Reference">The fit that judges outliers: the robust GARCH, or else the autoregression.</param>
/// <param name="Threshold">The standard deviations beyond which a value is an outlier.</param>
internal sealed record Analysis(DataSeries Series, CheckedFit CheckedMean, ArchFit Volatility, GarchPair? Garch, SeriesFit Reference, double Threshold)
{
    public Outlier[] Outliers { get; } = Outlier.Of(Series, Reference.Filtered, Threshold);

    public required int MaxOrder { get; init; }

    /// <summary>Why there is no <see cref="Garch"/>.</summary>
    public string? GarchRefusal { get; init; }

    public AutoregressionFit Mean => (AutoregressionFit)CheckedMean.Fit;

    public FitResult[] Fits => Garch is null ? [Mean, Volatility] : [Mean, Volatility, Garch.Ordinary, Garch.Robust];

    public bool Converged => Array.TrueForAll(Fits, fit => fit.Converged);

    public static Analysis Of(DataSeries series, int maxOrder, double threshold, CancellationToken cancellation)
    {
        AutoregressionFit mean = Lad.SelectAutoregression(series.Values, maxOrder, cancellationToken: cancellation);
        if (mean.HasExtremeLags)
            mean = Lad.SelectAutoregression(series.Values, maxOrder, new() { BoundLeverage = true }, cancellation);
        if (!mean.Residuals.AsSpan().ContainsAnyExcept(0))
        {
            throw new ToolException(
                $"Every value follows exactly from the {Messages.Count(mean.Order, "value")} before it, so the series has no noise to analyse.");
        }

        LongSeries.EndStage(series.Values.Length);

        // The two halves share nothing but the mean, so each takes a core unless memory matters more.
        GarchPair FitGarch() => GarchPair.Of(series.Values, mean.Order, threshold, cancellation);
        Task<GarchPair>? garch = LongSeries.IsLong(series.Values.Length) ? null : Task.Run(FitGarch);
        ArchFit volatility = Arch.Select(mean.Residuals.AsSpan(), maxOrder, new() { Mean = MeanMethod.Zero }, cancellation);
        LongSeries.EndStage(series.Values.Length);
        var tested = new CheckedFit(mean) { Portmanteau = CheckedFit.SignTests(mean, []) };
        (GarchPair? pair, string? refusal) = (null, null);
        try
        {
            pair = garch is null ? FitGarch() : garch.GetAwaiter().GetResult();
        }
        catch (ArgumentException error)
        {
            refusal = ToolException.Words(error);
        }

        return new(series, tested, volatility, pair, pair?.Robust ?? mean.ToSeriesFit(), threshold) { MaxOrder = maxOrder, GarchRefusal = refusal };
    }
}
