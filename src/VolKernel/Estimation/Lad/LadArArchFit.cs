using System.Numerics.Tensors;
using static System.FormattableString;

namespace VolKernel;

/// <summary>
/// An AR(p)/ARCH(p) model fitted by reweighted LAD, with parameters <c>ar1</c>…, <c>omega</c> and <c>alpha1</c>…. The last two are for noise
/// with the median absolute value of a standard normal law; multiply them by <see cref="NoiseVariance"/> for noise of variance 1.
/// </summary>
public sealed class LadArArchFit : SeriesFit
{
    private LadArArchFit(FitSummary summary, SeriesModel model, double[] series, Reweighting result, double noiseVariance)
        : base(summary, model, series) =>
        (Objective, Iterations, CycleLength, NoiseVariance) = (result.Parts.Estimate.Objective, result.Iterations, result.CycleLength, noiseVariance);

    /// <summary>½ Σ |r_t|/σ_t, the objective of the last weighted program.</summary>
    public double Objective { get; }

    /// <inheritdoc cref="ReweightedFit.Iterations"/>
    public int Iterations { get; }

    /// <inheritdoc cref="ReweightedFit.CycleLength"/>
    public int CycleLength { get; }

    /// <summary>The mean square of the standardised residuals: near 1 for normal noise, and more for heavy tails.</summary>
    public double NoiseVariance { get; }

    internal static LadArArchFit Create(double[] series, int order, ReweightingOptions options, CancellationToken cancellationToken)
    {
        using Workspace.Frame frame = Workspace.Enter(null);
        double unit = Unit(series, frame.Workspace);
        var variance = new MedianVariance(series, order, unit, cancellationToken);
        Design design = Design.Lags(series, order, order, intercept: false, 0, default, frame);
        Reweighting result = Reweighting.Run(design, 0.5, new(false, "ar"), variance.Scales(), variance.Refit, options, frame.Workspace, cancellationToken);
        (double[] scale, double[] scaleErrors) = variance.Estimates();
        RegressionParts mean = result.Parts;
        ModelSpec spec = ModelSpec.ArArch(order);
        double[] values = [.. mean.Coefficients, .. scale];
        string[] bound = [.. spec.ParameterNames.Skip(order).Where((_, i) => i == 0 ? variance.OmegaOnBound : scale[i] == 0)];
        double noiseVariance = mean.Residuals.Zip(variance.Scales(), (residual, sigma) => residual / sigma * (residual / sigma)).Average();
        List<string> warnings = [.. mean.Warnings];
        if (bound.Length > 0)
            warnings.Add($"On the lower bound, with no standard error: {string.Join(", ", bound)}.");
        if (noiseVariance > 100)
            warnings.Add("Some values lie far beyond the fitted volatility. If they are errors, they bias this fit when they return as lags.");
        var summary = new FitSummary(
            Invariant($"AR({order})/ARCH({order}) by reweighted least absolute deviations"),
            design.Rows,
            mean.Estimate.Converged,
            [.. spec.ParameterNames],
            values,
            [.. mean.Errors, .. scaleErrors],
            [.. warnings]);
        return new(summary, SeriesModel.Create(spec, values), series, result, noiseVariance);
    }

    private protected override IEnumerable<string> Footer()
    {
        yield return Invariant($"Objective: {Objective:G10}; iterations: {Iterations}");
        yield return Invariant($"omega and alpha are for noise with a robust scale of 1; its variance is {NoiseVariance:G4}.");
    }

    private static double Unit(double[] series, Workspace workspace)
    {
        double unit = Robust.MedianDistance(series, 0, workspace);
        if (unit == 0)
        {
            int zeros = series.Count(value => value == 0);
            throw Guard.Error(
                $"Over half of the series ({zeros} of {series.Length} values) is exact zeros, as for an illiquid asset, so it has no robust scale.",
                nameof(series));
        }

        if (unit is < 1e-140 or > 1e140)
            throw Guard.Error($"The series has a typical size of {unit:G3}, so omega, in its square, does not fit a double.", nameof(series));
        int largest = TensorPrimitives.IndexOfMaxMagnitude<double>(series);
        return Math.Abs(series[largest]) <= 1e50 * unit
            ? unit
            : throw Guard.Error($"The value at index {largest} of series is over 1E+50 times the typical one; a fit cannot span that range.", nameof(series));
    }
}
