using System.Runtime.CompilerServices;

namespace VolKernel;

public sealed partial record VolatilitySpec
{
    /// <summary>
    /// Ding, Granger and Engle's asymmetric power model, Terekh's APGARCH:
    /// σ^δ_t = ω + Σ α_i (|e_{t−i}| − γ_i e_{t−i})^δ + Σ β_j σ^δ_{t−j}. To hold δ, fix the parameter <c>delta</c>.
    /// </summary>
    /// <exception cref="ArgumentException">p is below 1, q below 0, or either above <see cref="Limits.MaxOrder"/>.</exception>
    public static VolatilitySpec Aparch(int p = 1, int q = 1) => new(AparchEquation.Instance, p, q);
}

/// <summary>APARCH: a^± = α (1 ∓ γ)^δ.</summary>
internal sealed class AparchEquation : VolatilityEquation<PowerForm>
{
    public static readonly AparchEquation Instance = new();

    public override string Name => "aparch";

    public override (double Lower, double Upper) SecondRange(double first) => (-1, 1);

    public override string DescribeBound(string first, string second, bool isNegative) => $"{first} * (1 {(isNegative ? '+' : '-')} {second})";

    public override (HyperDual Plus, HyperDual Minus) ToCanonical(HyperDual first, HyperDual second, HyperDual power) =>
        (first * HyperDual.Pow(1 - second, power), first * HyperDual.Pow(1 + second, power));

    public override (HyperDual First, HyperDual Second) ToPublished(HyperDual plus, HyperDual minus, HyperDual power)
    {
        HyperDual up = HyperDual.Pow(plus, 1 / power), down = HyperDual.Pow(minus, 1 / power);
        HyperDual gamma = up.Value == 0 || down.Value == 0 ? Math.Sign(down.Value - up.Value) : (down - up) / (down + up);
        return (HyperDual.Pow(0.5 * (up + down), power), gamma);
    }
}

/// <summary>s = σ^δ and m = |e|^δ, with δ a parameter.</summary>
internal readonly struct PowerForm : INewsForm
{
    // A residual below this counts as zero, where m and its derivatives are taken to vanish.
    private const double Tiny = 1e-140;

    public static bool HasPower => true;

    [MethodImpl(Lanes.Inline)]
    public static News<V> Magnitude<V>(V e, V s, V power)
        where V : unmanaged, ILane<V>
    {
        V size = V.Abs(e), safe = V.IfLess(size, Tiny, 1.0, e);
        V log = LaneMath.Log(V.Abs(safe)), inverse = 1.0 / safe;
        V m = V.IfLess(size, Tiny, 0.0, LaneMath.Exp(power * log)), ratio = m * inverse, slope = power * ratio, weighted = m * log;
        return new() { Value = m, E = slope, D = weighted, EE = (power - 1.0) * slope * inverse, ED = V.MulAdd(slope, log, ratio), DD = weighted * log };
    }

    [MethodImpl(Lanes.Inline)]
    public static Link<V> Link<V>(V s, V power)
        where V : unmanaged, ILane<V>
    {
        V root = 1.0 / power, inverse = 1.0 / s, logSigma = LaneMath.Log(s) * root, slope = inverse * root, drift = -logSigma * root;
        return new()
        {
            Precision = LaneMath.Exp(-2.0 * logSigma),
            LogSigma = logSigma,
            S = slope,
            D = drift,
            SS = -slope * inverse,
            SD = -slope * root,
            DD = -2.0 * drift * root,
        };
    }

    public static double Variance(double s, double power) => Math.Pow(s, 2 / power);
}
