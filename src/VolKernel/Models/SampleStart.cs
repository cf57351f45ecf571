namespace VolKernel;

/// <summary>
/// Where a recursion stands at the first value of a sample. Before the sample σ² is the mean squared residual and each news term is
/// its own sample mean (Fiorentini, Calzolari and Panattoni). A robust model starts from a robust scale instead.
/// </summary>
internal static class SampleStart
{
    /// <summary>A recursion that has taken the leading lags of the series.</summary>
    public static ModelState Of(SeriesModel model, ReadOnlySpan<double> series)
    {
        VolatilityEquation equation = model.Spec.Volatility.Equation;
        ReadOnlySpan<double> leading = series[..model.Spec.LeadingLags];
        ModelState state = model.CreateState();
        (double center, double sigma) = model.IsRobust ? RobustLevel(series, null) : (0, 0);
        state.Start(model.IsRobust ? Presample.AtState(equation, equation.StateAt(sigma * sigma, model.Power).Value) : SampleMeans(state, series));
        foreach (double value in leading)
        {
            if (equation.IsDrivenByValues)
                state.Push(value);
            else
                state.PushLag(model.IsRobust ? PropagationBound.Clip(value, center, sigma * sigma) : value);
        }

        return state;
    }

    /// <summary>The median, and the median absolute deviation scaled to be σ at the normal law.</summary>
    /// <exception cref="ArgumentException">Over half of the values are equal.</exception>
    public static (double Center, double Sigma) RobustLevel(ReadOnlySpan<double> series, Workspace? workspace)
    {
        double center = Robust.Median(series, workspace), sigma = 1.482602218505602 * Robust.Mad(series, workspace);
        return sigma > 0
            ? (center, sigma)
            : throw Guard.Error($"Over half of the series is exactly {center}, so its robust scale (MAD) is zero and no robust volatility exists.", nameof(series));
    }

    private static Presample SampleMeans(ModelState state, ReadOnlySpan<double> series)
    {
        SeriesModel model = state.Model;
        int offset = model.Spec.LeadingLags, count = series.Length - offset;
        double squares = 0, plus = 0, minus = 0;
        for (int t = 0; t < series.Length; t++)
        {
            double residual = t < offset ? 0 : series[t] - state.Mean;
            squares += residual * residual;

            // A branch on the sign would be mispredicted every other time.
            double magnitude = state.Magnitude(residual), negative = magnitude * (residual < 0 ? 1 : 0);
            (plus, minus) = (plus + (magnitude - negative), minus + negative);
            state.PushLag(series[t]);
        }

        VolatilityEquation equation = model.Spec.Volatility.Equation;
        double level = equation.StateAt(squares / count, model.Power).Value;
        return equation.IsLogarithmic ? Presample.AtState(equation, level) : new(level, plus / count, minus / count);
    }
}
