using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>
/// Logarithm and exponential that inline into a fused kernel, good to about 2 units in the last place. The runtime's vector
/// versions are calls, which spill every register of the loop around them.
/// </summary>
internal static class LaneMath
{
    private const double TwoTo52 = 4503599627370496.0;
    private const double Ln2High = 0.6931471803691238;
    private const double Ln2Low = 1.9082149292705877e-10;

    /// <summary>⌊log₂ x⌋ for a positive normal x.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Exponent<V>(V x)
        where V : unmanaged, ILane<V> => (V.ShiftBitsRight52(x) | TwoTo52) - (TwoTo52 + 1023);

    /// <summary>x / 2^⌊log₂ x⌋, in [1, 2), for a positive normal x.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Mantissa<V>(V x)
        where V : unmanaged, ILane<V> => (x & 2.225073858507201e-308) | 1.0;

    /// <summary>log x for a positive normal x. Zero gives about −709 and infinity about 710; the caller rules out the rest.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Log<V>(V x)
        where V : unmanaged, ILane<V>
    {
        // With m in [√½, √2) and r = (m − 1)/(m + 1), log m = 2(r + r³/3 + r⁵/5 + …).
        V m = Mantissa(x), k = Exponent(x), root2 = 1.4142135623730951;
        k = V.IfLess(m, root2, k, k + 1.0);
        m = V.IfLess(m, root2, m, m * 0.5);
        V r = (m - 1.0) / (m + 1.0), r2 = r * r, r4 = r2 * r2;
        V even = V.MulAdd(V.MulAdd(V.MulAdd(V.MulAdd(r4, 2.0 / 19, 2.0 / 15), r4, 2.0 / 11), r4, 2.0 / 7), r4, 2.0 / 3);
        V odd = V.MulAdd(V.MulAdd(V.MulAdd(r4, 2.0 / 17, 2.0 / 13), r4, 2.0 / 9), r4, 2.0 / 5);
        return V.MulAdd(k, 0.6931471805599453, V.MulAdd(r * r2, V.MulAdd(odd, r2, even), r + r));
    }

    /// <summary>exp x, with x clamped to ±708.</summary>
    [MethodImpl(Lanes.Inline)]
    public static V Exp<V>(V x)
        where V : unmanaged, ILane<V>
    {
        // Adding 1.5·2⁵² rounds x/log 2 to an integer k and leaves k + 1023 in the low bits; exp x = 2^k exp r, |r| ≤ ½ log 2.
        const double Rounder = (1.5 * TwoTo52) + 1023;
        x = V.Min(V.Max(x, -708.0), 708.0);
        V biased = V.MulAdd(x, 1.4426950408889634, Rounder), k = biased - Rounder;
        V r = V.MulAdd(k, -Ln2Low, V.MulAdd(k, -Ln2High, x)), r2 = r * r;
        V even = V.MulAdd(V.MulAdd(V.MulAdd(r2, 1.0 / 479001600, 1.0 / 3628800), r2, 1.0 / 40320), r2, 1.0 / 720);
        V odd = V.MulAdd(V.MulAdd(V.MulAdd(r2, 1.0 / 6227020800, 1.0 / 39916800), r2, 1.0 / 362880), r2, 1.0 / 5040);
        even = V.MulAdd(V.MulAdd(even, r2, 1.0 / 24), r2, 0.5);
        odd = V.MulAdd(V.MulAdd(odd, r2, 1.0 / 120), r2, 1.0 / 6);
        return (V.MulAdd(V.MulAdd(odd, r, even), r2, r) + 1.0) * V.ShiftBitsLeft52(biased);
    }
}
