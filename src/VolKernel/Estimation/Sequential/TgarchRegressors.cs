namespace VolKernel;

/// <summary>
/// The vector F(k) with σ_k = Λ·F(k): a constant, and the positive and negative parts of the last p values, each filtered by β.
/// The filter of lag j is that of lag 1 delayed, so two short histories hold it all.
/// </summary>
internal sealed class TgarchRegressors
{
    private const double Forgotten = 1e-9;

    private readonly double[] _beta;
    private readonly int _order;
    private readonly double _constant;

    public TgarchRegressors(ReadOnlySpan<double> beta, int order)
    {
        Guard.InRange(beta.Length, 0, Limits.MaxOrder, "the number of betas");
        Guard.Finite(beta);
        (_beta, _order) = (beta.ToArray(), order);
        if (Array.FindIndex(_beta, value => value < 0) is >= 0 and int index)
            throw Guard.Error($"The value at index {index} of beta is {beta[index]}; no coefficient may be negative.", nameof(beta));
        double sum = _beta.Sum();
        if (!(sum <= 1 - 1e-9))
            throw Guard.Error($"The betas sum to {sum}; their sum must be below 1.", nameof(beta));
        _constant = 1 / (1 - sum);
        WarmUp = order + (beta.Length * (long)Math.Ceiling(Math.Log(Forgotten) / Math.Log(sum)));
        (Plus, Minus) = (new double[Math.Max(order, beta.Length)], new double[Math.Max(order, beta.Length)]);
    }

    public ReadOnlySpan<double> Beta => _beta;

    /// <summary>The number of values after which the unknown volatility before the sample has shrunk a billion times.</summary>
    public long WarmUp { get; }

    /// <summary>The filtered positive parts, the latest first.</summary>
    public double[] Plus { get; }

    /// <summary>The filtered magnitudes of the negative parts, the latest first.</summary>
    public double[] Minus { get; }

    /// <summary>Writes U = F/m for the next value, in the order ω, α⁺₁…, α⁻₁…, and returns m = max F.</summary>
    public double Row(Span<double> row)
    {
        double largest = _constant;
        for (int j = 0; j < _order; j++)
            largest = double.MaxNative(largest, double.MaxNative(Plus[j], Minus[j]));

        // Dividing makes the largest entry exactly 1, so that the pilot's choices do not hang on rounding.
        row[0] = _constant / largest;
        for (int j = 0; j < _order; j++)
            (row[1 + j], row[1 + _order + j]) = (Plus[j] / largest, Minus[j] / largest);
        return largest;
    }

    public void Push(double value)
    {
        Advance(Plus, double.MaxNative(value, 0));
        Advance(Minus, double.MaxNative(-value, 0));
    }

    // The β terms are added on both sides. The paper prints a minus for the negative parts, which biases the estimate.
    private void Advance(double[] history, double next)
    {
        for (int i = 0; i < _beta.Length; i++)
            next += _beta[i] * history[i];
        for (int i = history.Length - 1; i > 0; i--)
            history[i] = history[i - 1];
        history[0] = next;
    }
}
