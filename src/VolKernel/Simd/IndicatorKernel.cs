using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace VolKernel;

/// <summary>Σ w·1{e ≤ x} in one pass, which also notices what is not finite.</summary>
internal ref struct IndicatorKernel : ILaneKernel
{
    private readonly ReadOnlySpan<double> _values;
    private readonly ReadOnlySpan<double> _weights;
    private readonly double _threshold;
    private double _sum;

    private IndicatorKernel(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double threshold)
    {
        _values = values;
        _weights = weights[..values.Length];
        _threshold = threshold;
    }

    /// <summary>The sum, or NaN if any value or weight is not finite.</summary>
    public static double Sum(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double threshold, LaneWidth width = LaneWidth.Best)
    {
        var kernel = new IndicatorKernel(values, weights, threshold);
        Lanes.Run(ref kernel, width);
        return kernel._sum;
    }

    /// <inheritdoc/>
    public void Run<V>()
        where V : unmanaged, ILane<V>
    {
        int whole = _values.Length & -(4 * V.Count);
        _sum = SumInFours<V>(_values[..whole], _weights, _threshold);
        for (int i = whole; i < _values.Length; i++)
            _sum = Lane64.First(Add<Lane64>(_sum, in _values[i], in _weights[i], 0, _threshold));
    }

    [MethodImpl(Lanes.Hot)]
    private static double SumInFours<V>(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double threshold)
        where V : unmanaged, ILane<V>
    {
        ref double value = ref MemoryMarshal.GetReference(values), weight = ref MemoryMarshal.GetReference(weights);
        V limit = threshold, a = 0.0, b = 0.0, c = 0.0, d = 0.0;
        for (nuint i = 0, step = (nuint)V.Count; i < (nuint)values.Length; i += 4 * step)
        {
            a = Add(a, in value, in weight, i, limit);
            b = Add(b, in value, in weight, i + step, limit);
            c = Add(c, in value, in weight, i + (2 * step), limit);
            d = Add(d, in value, in weight, i + (3 * step), limit);
        }

        return V.Sum((a + b) + (c + d));
    }

    // Zero times a value or a weight is NaN exactly when that is not finite, so the check needs no pass of its own.
    [MethodImpl(Lanes.Inline)]
    private static V Add<V>(V sum, ref readonly double values, ref readonly double weights, nuint index, V limit)
        where V : unmanaged, ILane<V>
    {
        V value = V.LoadUnchecked(in values, index);
        return V.MulAdd(V.LoadUnchecked(in weights, index), V.MulAdd(value, 0.0, V.IfLessOrEqual(value, limit, 1.0, 0.0)), sum);
    }
}
