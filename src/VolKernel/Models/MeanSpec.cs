namespace VolKernel;

/// <summary>The form of the conditional mean: y_t = mu + Σ ar_i y_{t−i} + e_t, with or without each part.</summary>
public sealed record MeanSpec
{
    private MeanSpec(int order, bool intercept) => (ArOrder, HasIntercept) = (order, intercept);

    /// <summary>No mean.</summary>
    public static MeanSpec Zero { get; } = new(0, false);

    /// <summary>A constant, <c>mu</c>.</summary>
    public static MeanSpec Constant { get; } = new(0, true);

    /// <summary>The number of lags of the series.</summary>
    public int ArOrder { get; }

    /// <summary>Whether there is a <c>mu</c>.</summary>
    public bool HasIntercept { get; }

    /// <summary>An autoregression with coefficients <c>ar1</c>…; a fit conditions on the first <paramref name="order"/> values.</summary>
    /// <exception cref="ArgumentException">The order is negative or above <see cref="Limits.MaxOrder"/>.</exception>
    public static MeanSpec Ar(int order, bool intercept = true)
    {
        Guard.InRange(order, 0, Limits.MaxOrder);
        return new(order, intercept);
    }

    /// <summary>The mean in words.</summary>
    public override string ToString() => ArOrder > 0
        ? FormattableString.Invariant($"AR({ArOrder}) mean{(HasIntercept ? "" : " without intercept")}")
        : HasIntercept ? "constant mean" : "zero mean";
}
