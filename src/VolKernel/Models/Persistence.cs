namespace VolKernel;

/// <summary>Terekh's P, and the level of the state that goes with it.</summary>
internal static class Persistence
{
    /// <summary>P = Σ (a⁺ E(ε⁺)^δ + a⁻ E|ε⁻|^δ) + Σ β, which may be +∞; for a logarithmic model, Σ β.</summary>
    public static double Of(in ParameterLayout layout, ReadOnlySpan<double> canonical, NoiseLaw noise) =>
        Memory(layout, canonical) + (layout.Equation.IsLogarithmic ? 0 : MeanNews(layout, canonical, noise));

    /// <inheritdoc cref="Of(in ParameterLayout, ReadOnlySpan{double}, NoiseLaw)"/>
    public static double Of(SeriesModel model) => Of(model.Spec.Layout, model.Canonical, model.Noise);

    /// <summary>E s, where P &lt; 1. For a variance driven by past values it leaves out what the mean adds.</summary>
    public static double? Level(SeriesModel model)
    {
        ParameterLayout layout = model.Spec.Layout;
        double persistence = Of(model);
        double constant = model.Canonical[layout.Omega] + (layout.Equation.IsLogarithmic ? MeanNews(layout, model.Canonical, model.Noise) : 0);
        return persistence < 1 ? constant / (1 - persistence) : null;
    }

    /// <summary>Σ β.</summary>
    public static double Memory(in ParameterLayout layout, ReadOnlySpan<double> canonical) => Sum(canonical.Slice(layout.Beta, layout.Q));

    private static double MeanNews(in ParameterLayout layout, ReadOnlySpan<double> canonical, NoiseLaw noise)
    {
        double plus = Sum(canonical.Slice(layout.Plus, layout.P)), minus = Sum(canonical.Slice(layout.Minus, layout.P));
        double power = layout.Power(canonical);
        if (plus == minus && power == 2)
            return plus;
        (double negative, double positive) = noise.PartialMoments(power);
        return (plus == 0 ? 0 : plus * positive) + (minus == 0 ? 0 : minus * negative);
    }

    private static double Sum(ReadOnlySpan<double> values) => System.Numerics.Tensors.TensorPrimitives.Sum(values);
}
