namespace VolKernel;

/// <summary>
/// The robust fit. Three things that the objective takes as given depend on the estimate: the cleaned lags of an autoregressive mean, the
/// noise law at which the constants are consistent, and δ in one of those constants. Each is refreshed and the climb repeated until they settle.
/// </summary>
internal static class RobustEstimator
{
    private const int MostRounds = 30;

    public static GarchEstimate Run(
        ReadOnlySpan<double> series,
        ModelSpec spec,
        ReadOnlySpan<double> start,
        ReadOnlySpan<double> fixedValues,
        GarchOptions options,
        GarchOutput output,
        Workspace.Frame frame,
        CancellationToken cancellationToken)
    {
        ParameterLayout full = spec.Layout, layout = full.Shape == full.Count ? full : (spec with { Noise = NoiseFamily.Normal }).Layout;
        Span<double> values = output.Parameters, shape = values[layout.Count..], before = frame.Doubles(full.Count);
        for (int i = layout.Delta; i < full.Count; i++)
        {
            double usual = i < full.Shape ? Starts.UsualDelta : i == full.Shape ? Starts.UsualNu(spec.Noise) : 0;
            values[i] = !double.IsNaN(fixedValues[i]) ? fixedValues[i] : start.IsEmpty ? usual : start[i];
        }

        var estimator = new GarchEstimator(series, layout, fixedValues[..layout.Count], options, frame, cancellationToken);
        estimator.SetLaw(spec.Noise.Law(shape), layout.Power(values));
        estimator.Search(start);
        estimator.Write(new() { Parameters = values });

        bool hasLags = layout.Omega > layout.Ar, settled = !hasLags && !layout.HasDelta && shape.IsEmpty;
        Span<double> cleaned = frame.Doubles(settled ? 0 : series.Length), residuals = frame.Doubles(settled ? 0 : series.Length - spec.LeadingLags);
        TrimmedShape? trimmed = null;
        for (int round = 0; ; round++)
        {
            if (hasLags || !shape.IsEmpty)
                Clean(SeriesModel.Create(spec, values).WithRobust(true), series, cleaned, residuals);
            if (settled || round == MostRounds)
                break;
            values.CopyTo(before);
            if (hasLags)
                estimator.SetLags(cleaned);

            // Residuals that cross the trimming point would keep the shape moving by far less than its error, so it is left after a few rounds.
            if (!shape.IsEmpty && round < 3)
                (trimmed = new(spec.Noise, residuals, fixedValues[layout.Count..])).Fit(shape);
            estimator.SetLaw(spec.Noise.Law(shape), layout.Power(values));
            estimator.Refine();
            estimator.Write(new() { Parameters = values });
            settled = true;
            for (int i = layout.Ar; i < full.Count; i++)
                settled &= i == layout.Omega || Math.Abs(values[i] - before[i]) < (round < 10 ? 1e-7 : 1e-3);
        }

        // The covariance of the other parameters comes packed, and is then spread out to make room for the shape's.
        GarchEstimate estimate = estimator.Write(output);
        if (trimmed is not null && !output.Errors.IsEmpty)
            trimmed.WriteErrors(output, layout.Count);
        return estimate with { Converged = estimate.Converged && settled };
    }

    private static void Clean(SeriesModel model, ReadOnlySpan<double> series, Span<double> cleaned, Span<double> standardized)
    {
        ModelState state = SampleStart.Of(model, series);
        int offset = model.Spec.LeadingLags;
        for (int t = 0; t < offset; t++)
            cleaned[t] = offset - 1 - t < state.Lags.Length ? state.Lags[offset - 1 - t] : series[t];
        for (int t = offset; t < series.Length; t++)
        {
            cleaned[t] = PropagationBound.Clip(series[t], state.Mean, state.Variance);
            standardized[t - offset] = (series[t] - state.Mean) / Math.Sqrt(state.Variance);
            state.Push(series[t]);
            if (!double.IsFinite(state.Variance + standardized[t - offset]) || Math.Abs(cleaned[t]) > 1e140)
                throw Guard.Error($"The robust mean loses track of the series at index {t}. A trend or a shift in level does this; difference it.", "series");
        }
    }
}
