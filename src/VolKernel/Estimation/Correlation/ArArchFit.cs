using System.Numerics.Tensors;
using static System.FormattableString;

namespace VolKernel;

/// <summary>An AR/ARCH model fitted by the correlation estimator. Its parameters are <c>ar1</c>…, <c>omega</c> and <c>alpha1</c>….</summary>
public sealed class ArArchFit : SeriesFit
{
    private ArArchFit(FitSummary summary, SeriesModel model, double[] series, double objective, double kurtosis, RadiusBounds radius)
        : base(summary, model, series) => (Objective, Kurtosis, FourthMomentRadius) = (objective, kurtosis, radius.Value);

    /// <summary>The sum of the squared residuals, which the correlation estimator minimises.</summary>
    public double Objective { get; }

    /// <summary>μ₄, the fourth moment of the standardised residuals.</summary>
    public double Kurtosis { get; }

    /// <summary>
    /// The spectral radius of the fourth-moment matrix D at the estimates and at <see cref="Kurtosis"/>. Below 1, Malyarenko's theorem
    /// makes the estimator strongly consistent. Null in the rare case that its iteration does not settle.
    /// </summary>
    public double? FourthMomentRadius { get; }

    /// <summary>From the fit of the variance to the series divided by a unit.</summary>
    internal static ArArchFit Create(ReadOnlySpan<double> series, double unit, GarchFit variance, double[] meanErrors, double objective)
    {
        int order = meanErrors.Length;
        double[] estimates = [.. variance.Parameters.Span];
        double[] errors = [.. meanErrors, .. variance.StandardErrors.Values.Skip(order).Select(error => error ?? double.NaN)];
        (estimates[order], errors[order]) = (estimates[order] * unit * unit, errors[order] * unit * unit);
        double[] squares = [.. variance.Filtered.StandardizedResiduals.AsSpan()];
        TensorPrimitives.Multiply(squares, squares, squares);
        double kurtosis = squares.Length * TensorPrimitives.SumOfSquares<double>(squares) / Math.Pow(TensorPrimitives.Sum<double>(squares), 2);
        RadiusBounds radius = new ArArchDynamics(variance.Model).FourthMomentRadius(kurtosis);
        string uncovered = $"At the residuals' kurtosis the fourth moment {(radius.IsBelowOne is null ? "may be" : "is")} infinite, so the consistency "
            + "theorem does not cover this fit and its standard errors may mislead. Reweighted LAD needs no such moment.";
        var summary = new FitSummary(
            Invariant($"AR({order})/ARCH({order}) by the correlation estimator"),
            variance.Observations,
            variance.Converged,
            [.. variance.Parameters.Names],
            estimates,
            errors,
            radius.IsBelowOne == true ? variance.Warnings : variance.Warnings.Add(uncovered));
        return new(summary, SeriesModel.Create(variance.Model.Spec, estimates), series.ToArray(), objective, kurtosis, radius);
    }

    private protected override IEnumerable<string> Footer()
    {
        yield return Invariant($"Sum of squared residuals: {Objective:G6}");
        string verdict = FourthMomentRadius < 1 ? "; the consistency theorem covers this fit" : "";
        yield return Invariant($"Fourth-moment radius {TextTable.Number(FourthMomentRadius, "G4")} at the residuals' kurtosis of {Kurtosis:G4}{verdict}.");
    }
}
