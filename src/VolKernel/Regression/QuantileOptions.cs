namespace VolKernel;

/// <summary>Options of a quantile regression on a general design.</summary>
public sealed record QuantileOptions
{
    /// <summary>The quantile τ, strictly between 0 and 1. The default, ½, gives least absolute deviations.</summary>
    public double Quantile { get; init; } = 0.5;

    /// <summary>Whether a constant, named <c>intercept</c>, comes before the columns of the design. True by default.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>One weight for each row, none negative, that multiplies its loss. Empty, the default, means 1 for all.</summary>
    public ReadOnlyMemory<double> Weights { get; init; }

    /// <summary>The names of the columns of the design; <c>x1</c>, <c>x2</c>… by default.</summary>
    public IReadOnlyList<string>? ColumnNames { get; init; }

    internal static QuantileOptions Default { get; } = new();

    internal CoefficientNames Names => new(Intercept, "x", ColumnNames);
}
