using System.Collections.Immutable;
using static System.FormattableString;

namespace VolKernel;

/// <summary>A model fitted by <see cref="Garch.Fit"/>.</summary>
public sealed class GarchFit : SeriesFit
{
    private const string NoEffect = "the series shows no clear ARCH effect, and a constant variance fits about as well.";
    private const string Cusps = "so the objective has a cusp at every observation: the mean is at one of many close maxima, and its errors are rough.";

    private readonly double[] _covariance;
    private readonly int _estimated;

    private GarchFit(
        FitSummary summary, SeriesModel model, double[] series, FilteredSeries? filtered, GarchOptions options, GarchEstimate estimate, GarchOutput output)
        : base(summary, model, series, filtered)
    {
        (Method, LogLikelihood, IsIdentified, Evaluations) = (options.Method, estimate.LogLikelihood, estimate.IsIdentified, estimate.Evaluations);
        (StandardErrorsHessian, StandardErrorsOuterProduct) = (NameErrors(summary.Names, output.HessianErrors), NameErrors(summary.Names, output.OuterErrors));
        (_covariance, _estimated) = (output.Covariance.ToArray(), summary.Names.Length - (options.Fixed?.Count ?? 0));
    }

    /// <summary>The estimator.</summary>
    public GarchMethod Method { get; }

    /// <summary>
    /// The log-likelihood. For a robust fit it is minus the sum of the loss, which compares only with other robust fits under the same noise law.
    /// </summary>
    public double LogLikelihood { get; }

    /// <summary>Akaike's criterion, 2k − 2 log L, where k counts the parameters that are not fixed.</summary>
    public double Aic => (2.0 * _estimated) - (2 * LogLikelihood);

    /// <summary>Schwarz's criterion, k log n − 2 log L.</summary>
    public double Bic => (_estimated * Math.Log(Observations)) - (2 * LogLikelihood);

    /// <summary>Standard errors from the inverse Hessian. They hold only if the noise follows the model's law, and so not for a robust fit.</summary>
    public NamedValues<double?> StandardErrorsHessian { get; }

    /// <summary>Standard errors from the outer product of the gradients, under the same condition.</summary>
    public NamedValues<double?> StandardErrorsOuterProduct { get; }

    /// <summary>
    /// Whether the data determine every parameter. It is false when the volatility clusters no more than chance would make it, so that β means
    /// nothing, and when the objective is flat in some direction.
    /// </summary>
    public bool IsIdentified { get; }

    /// <summary>How many times the likelihood was evaluated.</summary>
    public int Evaluations { get; }

    /// <summary>The sandwich covariance of two estimates, or null if either has no standard error.</summary>
    /// <exception cref="ArgumentException">The model has no such parameter.</exception>
    public double? Covariance(string first, string second)
    {
        (int i, int j) = (Model.Spec.Layout.IndexOf(first), Model.Spec.Layout.IndexOf(second));
        double covariance = _covariance[(i * Parameters.Count) + j];
        return StandardErrors[i] is null || StandardErrors[j] is null || !double.IsFinite(covariance) ? null : covariance;
    }

    internal static GarchFit Create(ReadOnlySpan<double> series, ModelSpec spec, GarchOptions options, GarchEstimate estimate, GarchOutput output)
    {
        bool isRobust = options.Method == GarchMethod.Robust;
        SeriesModel model = SeriesModel.Create(spec, output.Parameters).WithRobust(isRobust);
        FilteredSeries? filtered = null;
        if (estimate.Converged && spec.Layout.Equation.IsLogarithmic)
        {
            filtered = TryFilter(model, series);
            estimate = estimate with { Converged = filtered is not null };
        }

        string[] names = [.. model.Parameters.Names];
        var summary = new FitSummary(
            $"{spec}, by {(isRobust ? "bounded loss and bounded propagation" : "maximum likelihood")}",
            series.Length - spec.LeadingLags,
            estimate.Converged,
            names,
            [.. output.Parameters],
            [.. output.Errors],
            Caveats(spec.Layout, names, estimate, output.OnBound));
        return new(summary, model, series.ToArray(), filtered, options, estimate, output);
    }

    // A search that found no maximum can end on a model whose filter overflows, and that fit must still print.
    private protected override IEnumerable<string> Footer()
    {
        yield return Method == GarchMethod.Robust
            ? Invariant($"Robust loss: {-LogLikelihood:F4}") + (Converged ? Invariant($"; flagged outliers: {Filtered.Outliers.Length}") : "")
            : Invariant($"Log-likelihood: {LogLikelihood:F4}; AIC {Aic:F2}; BIC {Bic:F2}");
    }

    // On a degenerate series EGARCH's summit can rest on a cancellation that the rounding of the published parameters undoes.
    private static FilteredSeries? TryFilter(SeriesModel model, ReadOnlySpan<double> series)
    {
        try
        {
            return model.Filter(series);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }

    private static ImmutableArray<string> Caveats(in ParameterLayout layout, string[] names, GarchEstimate estimate, ReadOnlySpan<bool> onBound)
    {
        List<string> caveats = [], bounded = [];
        if (!estimate.Converged)
        {
            string cause = layout.Equation.IsLogarithmic ? " With weak ARCH effects, EGARCH's likelihood often rises until its filter turns unstable." : "";
            caveats.Add("The search stopped short of a maximum, so the estimates are not reliable." + cause);
        }

        for (int i = 0; i < names.Length; i++)
        {
            if (onBound[i])
                bounded.Add(BoundName(layout, names, i));
        }

        if (bounded.Count > 0)
            caveats.Add($"On a bound, and taken as known in the standard errors: {string.Join(", ", bounded.Distinct())}.");
        if (estimate.IsOnPersistenceBound)
            caveats.Add("The persistence is on its bound just below 1; the unconstrained maximum lies beyond it.");
        if (estimate.HasWeakNews)
            caveats.Add($"{(layout.Q > 0 ? "beta" : "delta")} is not identified: {NoEffect}");
        else if (estimate.Flat >= 0)
            caveats.Add($"{names[estimate.Flat]} is not identified: the objective is flat along a ridge through the estimate.");
        if (estimate.Cusp >= 0)
            caveats.Add($"{names[estimate.Cusp]} is below 1, {Cusps}");
        return [.. caveats];
    }

    private static string BoundName(in ParameterLayout layout, string[] names, int index)
    {
        if (index < layout.Plus || index >= layout.Beta)
            return names[index];
        (int side, int lag) = Math.DivRem(index - layout.Plus, layout.P);
        return layout.Equation.DescribeBound(names[layout.Plus + lag], names[layout.Minus + lag], isNegative: side == 1);
    }
}
