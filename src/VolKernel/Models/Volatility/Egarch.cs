using System.Runtime.CompilerServices;

namespace VolKernel;

public sealed partial record VolatilitySpec
{
    /// <summary>
    /// Nelson's exponential model, with z = e/σ: log σ²_t = ω + Σ (α_i (|z_{t−i}| − √(2/π)) + γ_i z_{t−i}) + Σ β_j log σ²_{t−j}.
    /// The constant is √(2/π) under every noise law.
    /// </summary>
    /// <exception cref="ArgumentException">p is below 1, q below 0, or either above <see cref="Limits.MaxOrder"/>.</exception>
    public static VolatilitySpec Egarch(int p = 1, int q = 1) => new(EgarchEquation.Instance, p, q);
}

/// <summary>EGARCH: a^± = α ± γ.</summary>
internal sealed class EgarchEquation : VolatilityEquation<LogForm>
{
    public static readonly EgarchEquation Instance = new();

    public override string Name => "egarch";

    public override double NewsOffset => Math.Sqrt(2 / Math.PI);

    public override (double Lower, double Upper) FirstRange => (double.NegativeInfinity, double.PositiveInfinity);

    public override (double Lower, double Upper) SecondRange(double first) => FirstRange;

    public override (HyperDual Plus, HyperDual Minus) ToCanonical(HyperDual first, HyperDual second, HyperDual power) =>
        (first + second, first - second);

    public override (HyperDual First, HyperDual Second) ToPublished(HyperDual plus, HyperDual minus, HyperDual power) =>
        (0.5 * (plus + minus), 0.5 * (plus - minus));
}

/// <summary>s = log σ² and m = |e|/σ.</summary>
internal readonly struct LogForm : INewsForm
{
    public static bool IsLogarithmic => true;

    [MethodImpl(Lanes.Inline)]
    public static News<V> Magnitude<V>(V e, V s, V power)
        where V : unmanaged, ILane<V>
    {
        V inverse = LaneMath.Exp(-0.5 * s), m = V.Abs(e) * inverse, slope = V.IfLess(e, 0.0, -inverse, inverse);
        return new() { Value = m, E = slope, S = -0.5 * m, ES = -0.5 * slope, SS = 0.25 * m };
    }

    [MethodImpl(Lanes.Inline)]
    public static Link<V> Link<V>(V s, V power)
        where V : unmanaged, ILane<V> => new() { Precision = LaneMath.Exp(-s), LogSigma = 0.5 * s, S = 0.5 };

    public static double Variance(double s, double power) => Math.Exp(s);
}
