using System.Numerics.Tensors;

namespace VolKernel;

/// <summary>Sums of products of a series with its own lags, with no lag matrix built. Each reads the series once, a block at a time.</summary>
internal static class LagProducts
{
    // A block and its lags stay in the first-level cache while every lag is multiplied with it.
    private const int Block = 2048;

    /// <summary>The values times the power of two that brings the largest near 1, so that fourth powers stay in range.</summary>
    public static double[] Normalize(ReadOnlySpan<double> values)
    {
        var scaled = new double[values.Length];
        TensorPrimitives.Multiply(values, InverseUnit(TensorPrimitives.MaxMagnitude(values)), scaled);
        return scaled;
    }

    /// <summary>The power of two that brings this value near 1.</summary>
    public static double InverseUnit(double value) => Math.ScaleB(1, -Math.Clamp(Math.ILogB(value), -1000, 1000));

    /// <summary>Adds Σ x_t x_{t−k} to sums[k], over every t from <paramref name="start"/> on that has the lag.</summary>
    public static void Add(ReadOnlySpan<double> x, int start, Span<double> sums)
    {
        for (; start < x.Length; start += Block)
        {
            for (int k = 0; k < sums.Length; k++)
                sums[k] += Dot(x, Math.Max(start, k), Math.Min(start + Block, x.Length), k);
        }
    }

    /// <summary>Adds Σ x_{t−i} x_{t−j} over t ≥ order to entry (i, j) of a square matrix, for lags 0 to the order.</summary>
    public static void AddGram(ReadOnlySpan<double> x, int order, Span<double> gram)
    {
        // Entries on one diagonal share all but their ends. The ends are added, never subtracted, so an outlier there costs no digits.
        int size = order + 1, end = Math.Max(order, x.Length - order);
        Span<double> shared = stackalloc double[size];
        Add(x[..end], order, shared);
        for (int i = 0; i < size; i++)
        {
            for (int j = i; j < size; j++)
            {
                double ends = Dot(x, order - i, Math.Min(order, x.Length - i), j - i) + Dot(x, end, x.Length - i, j - i);
                gram[(j * size) + i] = gram[(i * size) + j] += shared[j - i] + ends;
            }
        }
    }

    private static double Dot(ReadOnlySpan<double> x, int from, int to, int lag) =>
        from < to ? TensorPrimitives.Dot(x[from..to], x[(from - lag)..(to - lag)]) : 0;
}
