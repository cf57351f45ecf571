using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>Σ log x as the logarithm of a running product, whose exponent is kept apart so that it cannot overflow.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly struct LogProduct<V>(V mantissa, V exponent)
    where V : unmanaged, ILane<V>
{
    public static LogProduct<V> One
    {
        [MethodImpl(Lanes.Inline)]
        get => new(1.0, 0.0);
    }

    /// <summary>The product times a normal factor between 0 and 1e307.</summary>
    [MethodImpl(Lanes.Inline)]
    public LogProduct<V> Times(V factor) => new(LaneMath.Mantissa(mantissa * factor), exponent + LaneMath.Exponent(mantissa * factor));

    /// <summary>The sum of the logarithms over all lanes.</summary>
    [MethodImpl(Lanes.Inline)]
    public double Sum() => Sum(mantissa, exponent);

    [MethodImpl(Lanes.Hot)]
    private static double Sum(V mantissa, V exponent) => V.Sum(V.MulAdd(exponent, 0.6931471805599453, LaneMath.Log(mantissa)));
}
