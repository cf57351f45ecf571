using System.Runtime.CompilerServices;

namespace VolKernel;

public sealed partial record VolatilitySpec
{
    /// <summary>σ² = ω.</summary>
    public static VolatilitySpec Constant { get; } = new(GarchEquation.Instance, 0, 0, smallestP: 0);

    /// <summary>Engle's ARCH: σ²_t = ω + Σ α_i e²_{t−i}.</summary>
    /// <exception cref="ArgumentException">p is below 1 or above <see cref="Limits.MaxOrder"/>.</exception>
    public static VolatilitySpec Arch(int p = 1) => Garch(p, 0);

    /// <summary>Bollerslev's GARCH: σ²_t = ω + Σ α_i e²_{t−i} + Σ β_j σ²_{t−j}.</summary>
    /// <exception cref="ArgumentException">p is below 1, q below 0, or either above <see cref="Limits.MaxOrder"/>.</exception>
    public static VolatilitySpec Garch(int p = 1, int q = 1) => new(GarchEquation.Instance, p, q);

    /// <summary>The variance of Malyarenko's AR/ARCH, driven by past values rather than residuals: σ²_t = ω + Σ α_i y²_{t−i}.</summary>
    /// <exception cref="ArgumentException">p is below 1 or above <see cref="Limits.MaxOrder"/>.</exception>
    public static VolatilitySpec ArchOnValues(int p = 1) => new(GarchEquation.OnValues, p, 0);
}

/// <summary>The symmetric equations in the variance.</summary>
internal sealed class GarchEquation(string name, bool onValues) : VolatilityEquation<SquareForm>
{
    public static readonly GarchEquation Instance = new("garch", onValues: false);
    public static readonly GarchEquation OnValues = new("arch-on-values", onValues: true);

    public override string Name => name;

    public override string? SecondName => null;

    public override bool IsDrivenByValues => onValues;
}

/// <summary>s = σ² and m = e².</summary>
internal readonly struct SquareForm : INewsForm
{
    public static double Power => 2;

    public static double LogStateWeight => 0.5;

    [MethodImpl(Lanes.Inline)]
    public static News<V> Magnitude<V>(V e, V s, V power)
        where V : unmanaged, ILane<V> => new() { Value = e * e, E = e + e, EE = 2.0 };

    [MethodImpl(Lanes.Inline)]
    public static Link<V> Link<V>(V s, V power)
        where V : unmanaged, ILane<V>
    {
        V inverse = 1.0 / s, slope = 0.5 * inverse;
        return new() { Precision = inverse, S = slope, SS = -slope * inverse };
    }

    public static double Variance(double s, double power) => s;
}
