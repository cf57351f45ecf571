using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>The standard normal distribution function Φ, good to a few units in the last place. Below −37.5 it is zero.</summary>
internal readonly struct NormalCdf : ILaneFunction
{
    private const double Reach = 37.5;

    // For z ≥ 0, Φ(−z) = exp(−z²/2) P(s) / (z + 5) with s = (z − 5)/(z + 5). P interpolates at 22 Chebyshev nodes that span
    // z from 0 to 38, with a relative error of 6e-17.
    [MethodImpl(Lanes.Inline)]
    public V Invoke<V>(V x)
        where V : unmanaged, ILane<V>
    {
        V z = V.Min(V.Abs(x), Reach), inverse = 1.0 / (z + 5.0), s = (z - 5.0) * inverse, s2 = s * s;
        V even = V.MulAdd(V.MulAdd(s2, 7.687142926942084e-09, -6.680608394930759e-08), s2, 4.3455551452017027e-07);
        V odd = V.MulAdd(V.MulAdd(s2, 2.243284765074276e-09, -1.0608696930107922e-08), s2, 4.365878447080329e-08);
        even = V.MulAdd(V.MulAdd(even, s2, -2.770367409722471e-06), s2, 1.66817080194477e-05);
        odd = V.MulAdd(V.MulAdd(odd, s2, -3.3735897515446004e-07), s2, 3.9810916716527455e-06);
        even = V.MulAdd(V.MulAdd(even, s2, -5.937586319369767e-05), s2, -0.0007978693760496965);
        odd = V.MulAdd(V.MulAdd(odd, s2, -4.9762818944859676e-05), s2, 0.0005448990551012208);
        even = V.MulAdd(V.MulAdd(even, s2, 0.020795066797741506), s2, 0.1650203661704895);
        odd = V.MulAdd(V.MulAdd(odd, s2, -0.0029933767681178934), s2, -0.06911863870654726);
        even = V.MulAdd(V.MulAdd(even, s2, 0.4953056159699744), s2, 0.769193049750063);
        odd = V.MulAdd(V.MulAdd(odd, s2, -0.313533156671295), s2, -0.6653825028900568);

        // The rounding error of z² would cost z² ulps in the far tail; a fused multiply-add recovers it.
        V square = z * z, correction = V.MulAdd(V.MulAdd(z, z, -square), -0.5, 1.0);
        V tail = V.IfLess(z, Reach, V.MulAdd(odd, s, even) * inverse * correction, 0.0) * LaneMath.Exp(square * -0.5);
        return V.IfLess(x, 0.0, tail, 1.0 - tail);
    }
}
