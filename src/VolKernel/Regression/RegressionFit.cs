using System.Collections.Immutable;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace VolKernel;

/// <summary>A linear model fitted by quantile regression or by least squares.</summary>
public class RegressionFit : FitResult
{
    private readonly RegressionParts _parts;

    internal RegressionFit(RegressionParts parts, string model)
        : base(new(Describe(parts, model), parts.Residuals.Length, parts.Estimate.Converged, parts.Names, parts.Coefficients, parts.Errors, parts.Warnings))
    {
        _parts = parts;
        StandardErrorsIid = NameErrors(parts.Names, CoefficientCovariance.Errors(parts.Iid, parts.Names.Length));
    }

    /// <summary>The quantile τ; null for least squares.</summary>
    public double? Quantile => _parts.Quantile;

    /// <summary>Σ w r (τ − 1{r &lt; 0}), which is half the sum of |r| for LAD; for least squares, Σ r².</summary>
    public double Objective => _parts.Estimate.Objective;

    /// <summary>Whether no other coefficients reach the same objective.</summary>
    public bool IsUnique => _parts.Estimate.IsUnique;

    /// <summary>The standard errors for noise that is independent of the regressors, after weighting; null where none exists.</summary>
    public NamedValues<double?> StandardErrorsIid { get; }

    /// <summary>y − Xβ, unweighted. A row that a quantile fit passes through has exactly zero.</summary>
    public ImmutableArray<double> Residuals => ImmutableCollectionsMarshal.AsImmutableArray(_parts.Residuals);

    /// <summary>
    /// The certificate of optimality, one value a for each row: w(τ − 1) ≤ a ≤ wτ, Xᵀa = 0 and yᵀa = <see cref="Objective"/>. By the
    /// first two, no coefficients have an objective below yᵀa. Empty for least squares.
    /// </summary>
    public ImmutableArray<double> Dual => ImmutableCollectionsMarshal.AsImmutableArray(_parts.Dual);

    /// <summary>The rows that define the vertex, one for each coefficient, as ascending indices into the residuals. Empty for least squares.</summary>
    public ImmutableArray<int> Basis => ImmutableCollectionsMarshal.AsImmutableArray(_parts.Basis);

    /// <summary>The Wald test of Aβ = b.</summary>
    /// <param name="restrictions">A, row after row, with one entry in each row for each parameter.</param>
    /// <param name="values">b; zeros if empty.</param>
    /// <param name="iid">Whether to use the covariance behind <see cref="StandardErrorsIid"/> and not the sandwich.</param>
    /// <exception cref="ArgumentException">The lengths do not match, a value is not finite, or the restrictions are linearly dependent.</exception>
    /// <exception cref="InvalidOperationException">The fit has no standard errors.</exception>
    public TestResult Wald(ReadOnlySpan<double> restrictions, ReadOnlySpan<double> values = default, bool iid = false)
    {
        int k = Parameters.Count;
        if (k == 0 || restrictions.IsEmpty || restrictions.Length % k != 0 || restrictions.Length > k * k)
            throw Guard.Error($"restrictions has length {restrictions.Length}; it must hold 1 to {k} rows of {k} entries.", nameof(restrictions));
        double[] discrepancies = new double[restrictions.Length / k];
        if (!values.IsEmpty)
            Guard.Length(values, discrepancies.Length);
        Guard.Finite(restrictions);
        Guard.Finite(values);
        CoefficientCovariance covariance = (iid ? _parts.Iid : _parts.Sandwich)
            ?? throw new InvalidOperationException("The fit has no standard errors, so it has no Wald test; its warnings say why.");
        for (int i = 0; i < discrepancies.Length; i++)
            discrepancies[i] = TensorPrimitives.Dot(restrictions.Slice(i * k, k), Parameters.Span) - (values.IsEmpty ? 0 : values[i]);
        double statistic = covariance.Wald(restrictions, discrepancies);
        return double.IsNaN(statistic)
            ? throw Guard.Error($"The restrictions are linearly dependent, or one of them is zero.", nameof(restrictions))
            : new("Wald test", statistic, discrepancies.Length);
    }

    private protected override IEnumerable<string> Footer()
    {
        yield return Invariant($"{(Quantile is null ? "Sum of squares" : "Objective")}: {Objective:G10}");
    }

    private static string Describe(RegressionParts parts, string model) => parts.Quantile switch
    {
        null => $"{model} by least squares",
        0.5 => $"{model} by least absolute deviations",
        double quantile => Invariant($"{model} at the quantile {quantile}"),
    };
}
