using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace VolKernel;

/// <summary>The normal law.</summary>
internal readonly struct NormalDensity : IDensity
{
    public static int Shapes => 0;

    public double FactorWeight => 0;

    [MethodImpl(Lanes.Inline)]
    public Score<V> At<V>(V e, V precision)
        where V : unmanaged, ILane<V>
    {
        V pull = e * precision, square = e * pull;
        return new() { Value = V.MulAdd(square, -0.5, -Constants.LogSqrt2Pi), E = -pull, U = square - 1.0, EE = -precision, EU = pull + pull, UU = -2.0 * square };
    }
}
