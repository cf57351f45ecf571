namespace VolKernel;

/// <summary>
/// Converts, in place, between a model's published parameters in the caller's units and its canonical coefficients for the series
/// divided by <paramref name="scale"/>. It works on <see cref="HyperDual"/> numbers, so it also gives its own derivatives.
/// </summary>
/// <param name="layout">The model's layout.</param>
/// <param name="scale">The unit of the canonical coefficients.</param>
/// <param name="newsFactor">A factor on every a^±: the consistency constant of bounded propagation, or 1.</param>
internal readonly struct ParameterMap(ParameterLayout layout, double scale = 1, double newsFactor = 1)
{
    public void ToCanonical(Span<HyperDual> values)
    {
        VolatilityEquation equation = layout.Equation;
        HyperDual power = Power(values);
        for (int i = 0; i < layout.P; i++)
        {
            (HyperDual plus, HyperDual minus) = equation.ToCanonical(values[layout.Plus + i], values[layout.Minus + i], power);
            values[layout.Omega] -= 0.5 * equation.NewsOffset * (plus + minus);
            (values[layout.Plus + i], values[layout.Minus + i]) = (newsFactor * plus, newsFactor * minus);
        }

        Rescale(values, 1 / scale);
    }

    public void ToPublished(Span<HyperDual> values)
    {
        VolatilityEquation equation = layout.Equation;
        HyperDual power = Power(values);
        Rescale(values, scale);
        for (int i = 0; i < layout.P; i++)
        {
            (HyperDual plus, HyperDual minus) = (values[layout.Plus + i] / newsFactor, values[layout.Minus + i] / newsFactor);
            values[layout.Omega] += 0.5 * equation.NewsOffset * (plus + minus);
            (values[layout.Plus + i], values[layout.Minus + i]) = equation.ToPublished(plus, minus, power);
        }
    }

    /// <summary>Converts plain numbers, in place.</summary>
    public void Convert(Span<double> values, bool toCanonical)
    {
        Span<HyperDual> point = stackalloc HyperDual[values.Length];
        for (int i = 0; i < values.Length; i++)
            point[i] = values[i];
        if (toCanonical)
            ToCanonical(point);
        else
            ToPublished(point);
        for (int i = 0; i < values.Length; i++)
            values[i] = point[i].Value;
    }

    private HyperDual Power(ReadOnlySpan<HyperDual> values) => layout.Equation.FixedPower ?? values[layout.Delta];

    // The canonical coefficients of the series multiplied by a factor.
    private void Rescale(Span<HyperDual> values, double factor)
    {
        if (factor == 1)
            return;
        if (layout.Ar > 0)
            values[0] *= factor;
        HyperDual unit = layout.Equation.StateAt(factor * factor, Power(values));
        if (!layout.Equation.IsLogarithmic)
        {
            values[layout.Omega] *= unit;
            return;
        }

        values[layout.Omega] += unit;
        foreach (HyperDual beta in values.Slice(layout.Beta, layout.Q))
            values[layout.Omega] -= beta * unit;
    }
}
