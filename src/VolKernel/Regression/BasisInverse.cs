using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>
/// The inverse of the simplex basis, as one edge for each slot: along edge b the fitted value of slot b's row rises at rate 1, and those
/// of the other slots stay. It starts as the identity, whose slots hold no row but pin one coefficient each.
/// </summary>
internal readonly ref struct BasisInverse
{
    private readonly Span<double> _edges;
    private readonly int _size;

    public BasisInverse(int size, Workspace.Frame frame)
    {
        _size = size;
        _edges = frame.Doubles(size * size);
        Reset();
    }

    public Span<double> this[int slot] => _edges.Slice(slot * _size, _size);

    [MethodImpl(Lanes.Inline)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        if (x.Length > DenseAlgebra.LargestOnSpans)
            return TensorPrimitives.Dot(x, y[..x.Length]);
        double sum = 0;
        for (int j = 0; j < x.Length; j++)
            sum += x[j] * y[j];
        return sum;
    }

    [MethodImpl(Lanes.Inline)]
    public static void AddMultiple(Span<double> sum, ReadOnlySpan<double> x, double factor)
    {
        if (sum.Length > DenseAlgebra.LargestOnSpans)
        {
            TensorPrimitives.MultiplyAdd(x, factor, sum, sum);
            return;
        }

        for (int j = 0; j < sum.Length; j++)
            sum[j] += factor * x[j];
    }

    [MethodImpl(Lanes.Inline)]
    public static double Largest(ReadOnlySpan<double> x)
    {
        double largest = 0;
        foreach (double value in x)
            largest = double.MaxNative(largest, Math.Abs(value));
        return largest;
    }

    public void Reset()
    {
        _edges.Clear();
        for (int b = 0; b < _size; b++)
            _edges[(b * _size) + b] = 1;
    }

    /// <summary>Puts a row into a slot: one step of Gauss–Jordan elimination.</summary>
    [MethodImpl(Lanes.Hot)]
    public void Exchange(int slot, ReadOnlySpan<double> row)
    {
        Span<double> edge = this[slot];
        double reciprocal = 1 / Dot(edge, row);
        foreach (ref double entry in edge)
            entry *= reciprocal;
        for (int b = 0; b < _size; b++)
        {
            if (b != slot)
                AddMultiple(this[b], edge, -Dot(this[b], row));
        }
    }

    /// <summary>Replaces the edges by those of a whole basis, given row after row, through the linear-algebra provider.</summary>
    public void Invert(double[] rows)
    {
        DenseAlgebra.Provider.LUInverse(rows, _size);
        for (int b = 0; b < _size; b++)
        {
            for (int j = 0; j < _size; j++)
                _edges[(b * _size) + j] = rows[(j * _size) + b];
        }
    }
}
