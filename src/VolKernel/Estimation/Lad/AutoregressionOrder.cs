namespace VolKernel;

/// <summary>
/// Schwarz's criterion for a quantile autoregression: 2 f D_p/(τ(1 − τ)) + p log n, where D_p is the objective at order p and f the
/// density of the noise at its quantile. The first term falls by a χ² variable with each needless lag, whatever the law of the noise.
/// All orders share their rows, and a row loses weight when one of its lags is extreme, so outliers count neither as responses nor as lags.
/// </summary>
internal static class AutoregressionOrder
{
    // Lags within this many robust standard deviations of the median keep the full weight.
    private const double Extreme = 3;

    /// <summary>The criterion of each order from 0, less that of order 0. The list ends early if the lags become collinear.</summary>
    public static List<double> Criteria(
        ReadOnlySpan<double> series, int maxOrder, double center, AutoregressionOptions options, Workspace workspace, CancellationToken cancellationToken)
    {
        using Workspace.Frame frame = Workspace.Enter(workspace);
        int rows = series.Length - maxOrder, lead = options.Intercept ? 1 : 0;
        double quantile = options.Quantile, variance = quantile * (1 - quantile);
        Span<double> weights = frame.Doubles(rows), beta = frame.Zeros(lead + maxOrder);
        Span<double> residuals = frame.Doubles(rows), previous = frame.Doubles(rows);
        Weigh(series, maxOrder, options.Weights.Span, weights, workspace);
        Design design = Design.Lags(series, maxOrder, maxOrder, options.Intercept, center, weights, frame);
        List<double> changes = [];
        for (int order = 0; order <= maxOrder; order++)
        {
            var outputs = new QuantileOutputs(default, residuals, default);
            if (QuantileSolver.Solve(design.Take(order), quantile, beta[..(lead + order)], order > 0, outputs, workspace, LaneWidth.Best, cancellationToken).Collinear)
                break;
            changes.Add(order == 0 ? 0 : changes[^1] + Change(design, previous, residuals, quantile));
            residuals.CopyTo(previous);
        }

        (int count, double loss) = (0, 0);
        for (int i = 0; i < rows; i++)
        {
            if (weights[i] > 0)
                loss += Loss(residuals[count++] = design.Weight(i) * previous[i], quantile);
        }

        // Noise with an atom has no density; the asymmetric Laplace law of the same mean loss stands in.
        double density = ResidualDensity.Kernel(residuals[..count], quantile, lead + changes.Count - 1, workspace);
        if (!(density > 0))
            density = variance / Math.Max(loss / count, 1e-12);
        return [.. changes.Select((change, order) => (2 * density * change / variance) + (order * Math.Log(count)))];
    }

    private static double Loss(double residual, double quantile) => residual * (residual < 0 ? quantile - 1 : quantile);

    // Row by row, so that a huge outlier's loss cancels before it is summed. A change lost in its rounding counts as none.
    private static double Change(Design design, ReadOnlySpan<double> before, ReadOnlySpan<double> after, double quantile)
    {
        double sum = 0;
        for (int i = 0; i < before.Length; i++)
        {
            double change = Loss(after[i], quantile) - Loss(before[i], quantile);
            sum += Math.Abs(change) > 1e-15 * Math.Abs(before[i]) ? design.Weight(i) * change : 0;
        }

        return sum;
    }

    private static void Weigh(ReadOnlySpan<double> series, int maxOrder, ReadOnlySpan<double> given, Span<double> weights, Workspace workspace)
    {
        using Workspace.Frame frame = Workspace.Enter(workspace);
        Span<double> distances = frame.Doubles(series.Length);
        double median = Robust.Median(series, workspace);
        int moving = 0;
        foreach (double value in series)
        {
            if (value != median)
                distances[moving++] = Math.Abs(value - median);
        }

        double limit = Extreme * Selection.Median(distances[..moving], distances) / Robust.NormalMad;
        weights.Fill(1);
        for (int t = 0; t < series.Length; t++)
        {
            double share = limit / Math.Abs(series[t] - median);
            for (int row = Math.Max(t + 1 - maxOrder, 0); share < 1 && row <= t && row < weights.Length; row++)
                weights[row] = Math.Min(weights[row], share < 1e-4 ? 0 : share * share);
        }

        // Where nearly every row has an extreme lag, they are the data.
        if (weights.Count(0.0) > weights.Length - (4 * (maxOrder + 1)))
            weights.Fill(1);
        for (int i = 0; i < weights.Length && !given.IsEmpty; i++)
            weights[i] *= given[maxOrder + i];
    }
}
