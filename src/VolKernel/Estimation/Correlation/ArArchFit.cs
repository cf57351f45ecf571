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

    internal static ArArchFit Create(ReadOnlySpan<double> series, SeriesModel model, double[] errors, VarianceRegression variance, double objective)
    {
        int order = model.Spec.Mean.ArOrder;
        string[] names = [.. model.Spec.ParameterNames];
        RadiusBounds radius = new ArArchDynamics(model).FourthMomentRadius(variance.Kurtosis);
        var summary = new FitSummary(
            Invariant($"AR({order})/ARCH({order}) by the correlation estimator"),
            series.Length - order,
            variance.Converged,
            names,
            [.. model.Parameters.Span],
            errors,
            [.. Caveats(variance, radius, [.. names[order..].Where((_, k) => variance.IsOnBound(k))])]);
        return new(summary, model, series.ToArray(), objective, variance.Kurtosis, radius);
    }

    private protected override IEnumerable<string> Footer()
    {
        yield return Invariant($"Sum of squared residuals: {Objective:G6}");
        string verdict = FourthMomentRadius < 1 ? "; the consistency theorem covers this fit" : "";
        yield return Invariant($"Fourth-moment radius {TextTable.Number(FourthMomentRadius, "G4")} at the residuals' kurtosis of {Kurtosis:G4}{verdict}.");
    }

    private static IEnumerable<string> Caveats(VarianceRegression variance, RadiusBounds radius, string[] onBound)
    {
        if (!variance.Converged)
            yield return "The fit of omega and alpha stopped short of its optimum; the autoregressive coefficients do not depend on it.";
        if (onBound.Length > 0)
            yield return $"On the lower bound, with no standard error: {string.Join(", ", onBound)}.";
        if (radius.IsBelowOne != true)
        {
            yield return $"At the residuals' kurtosis the fourth moment {(radius.IsBelowOne is null ? "may be" : "is")} infinite, so the consistency "
                + "theorem does not cover this fit and its standard errors may mislead. Reweighted LAD needs no such moment.";
        }
    }
}
