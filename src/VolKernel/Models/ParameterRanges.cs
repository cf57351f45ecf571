namespace VolKernel;

/// <summary>The values that each published parameter may take. The noise laws check their own.</summary>
internal static class ParameterRanges
{
    /// <summary>The closed range of parameter <paramref name="index"/>; a second news parameter's may depend on the first.</summary>
    public static (double Lower, double Upper) Of(in ParameterLayout layout, int index, ReadOnlySpan<double> values)
    {
        VolatilityEquation equation = layout.Equation;
        if (index < layout.Omega || index >= layout.Shape || equation.IsLogarithmic)
            return (double.NegativeInfinity, double.PositiveInfinity);
        if (index == layout.Omega)
            return (double.Epsilon, double.PositiveInfinity);
        if (index < layout.Plus + layout.P)
            return equation.FirstRange;
        if (index < layout.Beta)
            return equation.SecondRange(values[index - layout.P]);
        return index < layout.Delta ? (0, double.PositiveInfinity) : (0.01, 10);
    }

    /// <exception cref="ArgumentException">The parameter is not finite or is outside its range.</exception>
    public static void Check(in ParameterLayout layout, int index, ReadOnlySpan<double> values)
    {
        double value = values[index];
        (double lower, double upper) = Of(layout, index, values);
        if (double.IsFinite(value) && value >= lower && value <= upper)
            return;
        FormattableString need = !double.IsFinite(value) ? (FormattableString)$"finite"
            : lower == double.Epsilon ? (FormattableString)$"positive"
            : double.IsFinite(upper) ? (FormattableString)$"between {lower} and {upper}"
            : $"at least {lower}";
        throw Guard.Error($"{layout.Names()[index]} is {value}; it must be {FormattableString.Invariant(need)}.");
    }
}
