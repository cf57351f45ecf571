using System.Numerics.Tensors;

namespace VolKernel;

/// <summary>Says whether a model is stationary, and which of its moments are finite.</summary>
public static class Stationarity
{
    /// <summary>
    /// The verdict on a model under its own noise law; <see cref="SeriesModel.WithNoise"/> gives it another. The same model always gets
    /// the same verdict, also where the exponent is simulated.
    /// </summary>
    public static StationarityResult Of(SeriesModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new(Dynamics.Of(model));
    }

    /// <summary>
    /// The verdict with the standardised residuals as the noise. An empirical law has unit variance, so their scale moves into the
    /// coefficients, which leaves the process as it is. A robust model describes the clean series, so its outliers are left out.
    /// </summary>
    internal static StationarityResult UnderResiduals(SeriesModel model, FilteredSeries filtered)
    {
        double[] noise = [.. filtered.StandardizedResiduals.Where(z => !model.IsRobust || Math.Abs(z) <= FilteredSeries.DefaultOutlierThreshold)];
        var law = NoiseLaw.Empirical(noise);
        ParameterLayout layout = model.Spec.Layout;
        double scale = TensorPrimitives.StdDev<double>(noise), factor = Math.Pow(scale, model.Power);
        Span<double> values = [.. model.Canonical];
        TensorPrimitives.Multiply(values[layout.Plus..layout.Beta], factor, values[layout.Plus..layout.Beta]);
        values[layout.Omega] = layout.Equation.IsLogarithmic
            ? values[layout.Omega] + (2 * Math.Log(scale) * (1 - Persistence.Memory(layout, values)))
            : values[layout.Omega] * factor;
        new ParameterMap(layout).Convert(values, toCanonical: false);
        return Of(SeriesModel.Create(model.Spec, values).WithNoise(law));
    }
}
