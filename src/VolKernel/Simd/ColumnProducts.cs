using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>Products of a tall matrix and a vector. The rows are a multiple of four vectors, so no loop has a tail.</summary>
internal static class ColumnProducts
{
    /// <summary>A number of rows that suits every width.</summary>
    public const int Granule = 4 * Lanes.MaxCount;

    private interface ITerm
    {
        static abstract V Add<V>(V sum, V entry, V coefficient)
            where V : unmanaged, ILane<V>;
    }

    /// <summary>The rows rounded up to suit every width.</summary>
    public static int Pad(int rows) => (rows + (Granule - 1)) & -Granule;

    /// <summary>The rows rounded up to suit one width.</summary>
    [MethodImpl(Lanes.Inline)]
    public static int Pad<V>(int rows)
        where V : unmanaged, ILane<V> => (rows + ((4 * V.Count) - 1)) & -(4 * V.Count);

    /// <summary>result_i = constant + Σ_j x_ij c_j.</summary>
    public static void Combine<V>(ColumnView columns, ReadOnlySpan<double> coefficients, double constant, Span<double> result)
        where V : unmanaged, ILane<V> => Accumulate<V, Signed>(columns, coefficients, constant, result);

    /// <summary>result_i = constant + Σ_j |x_ij| c_j.</summary>
    public static void CombineMagnitudes<V>(ColumnView columns, ReadOnlySpan<double> coefficients, double constant, Span<double> result)
        where V : unmanaged, ILane<V> => Accumulate<V, Unsigned>(columns, coefficients, constant, result);

    /// <summary>sums_j += Σ_i x_ij v_i.</summary>
    public static void Project<V>(ColumnView columns, ReadOnlySpan<double> vector, Span<double> sums)
        where V : unmanaged, ILane<V> => Reduce<V, Signed>(columns, vector, sums);

    /// <summary>sums_j += Σ_i |x_ij| v_i.</summary>
    public static void ProjectMagnitudes<V>(ColumnView columns, ReadOnlySpan<double> vector, Span<double> sums)
        where V : unmanaged, ILane<V> => Reduce<V, Unsigned>(columns, vector, sums);

    [MethodImpl(Lanes.Hot)]
    private static void Accumulate<V, TTerm>(ColumnView columns, ReadOnlySpan<double> coefficients, double constant, Span<double> result)
        where V : unmanaged, ILane<V>
        where TTerm : struct, ITerm
    {
        int rows = Pad<V>(result.Length);
        ref double origin = ref columns.Origin(rows), target = ref Lanes.Checked(result, 0, rows);
        coefficients = coefficients[..columns.Count];
        nuint lanes = (nuint)V.Count, step = (nuint)(nint)columns.Step;
        for (nuint i = 0; i < (nuint)rows; i += 4 * lanes)
        {
            V a = constant, b = a, c = a, d = a;
            nuint at = i;
            foreach (double coefficient in coefficients)
            {
                V factor = coefficient;
                a = TTerm.Add(a, V.LoadUnchecked(in origin, at), factor);
                b = TTerm.Add(b, V.LoadUnchecked(in origin, at + lanes), factor);
                c = TTerm.Add(c, V.LoadUnchecked(in origin, at + (2 * lanes)), factor);
                d = TTerm.Add(d, V.LoadUnchecked(in origin, at + (3 * lanes)), factor);
                at += step;
            }

            V.StoreUnchecked(a, ref target, i);
            V.StoreUnchecked(b, ref target, i + lanes);
            V.StoreUnchecked(c, ref target, i + (2 * lanes));
            V.StoreUnchecked(d, ref target, i + (3 * lanes));
        }
    }

    // Three columns by two vectors: six independent sums, and each load of the vector serves three of them.
    [MethodImpl(Lanes.Hot)]
    private static void Reduce<V, TTerm>(ColumnView columns, ReadOnlySpan<double> vector, Span<double> sums)
        where V : unmanaged, ILane<V>
        where TTerm : struct, ITerm
    {
        int rows = Pad<V>(vector.Length), last = columns.Count - 1;
        ref double origin = ref columns.Origin(rows), source = ref Lanes.Checked(vector, 0, rows);
        nuint lanes = (nuint)V.Count;
        for (int j = 0; j <= last; j += 3)
        {
            ref double x = ref Unsafe.Add(ref origin, j * columns.Step);
            ref double y = ref Unsafe.Add(ref origin, Math.Min(j + 1, last) * columns.Step);
            ref double z = ref Unsafe.Add(ref origin, Math.Min(j + 2, last) * columns.Step);
            V x0 = 0.0, x1 = x0, y0 = x0, y1 = x0, z0 = x0, z1 = x0;
            for (nuint i = 0; i < (nuint)rows; i += 2 * lanes)
            {
                V low = V.LoadUnchecked(in source, i), high = V.LoadUnchecked(in source, i + lanes);
                x0 = TTerm.Add(x0, V.LoadUnchecked(in x, i), low);
                x1 = TTerm.Add(x1, V.LoadUnchecked(in x, i + lanes), high);
                y0 = TTerm.Add(y0, V.LoadUnchecked(in y, i), low);
                y1 = TTerm.Add(y1, V.LoadUnchecked(in y, i + lanes), high);
                z0 = TTerm.Add(z0, V.LoadUnchecked(in z, i), low);
                z1 = TTerm.Add(z1, V.LoadUnchecked(in z, i + lanes), high);
            }

            sums[j] += V.Sum(x0 + x1);
            if (j + 1 <= last)
                sums[j + 1] += V.Sum(y0 + y1);
            if (j + 2 <= last)
                sums[j + 2] += V.Sum(z0 + z1);
        }
    }

    private readonly struct Signed : ITerm
    {
        [MethodImpl(Lanes.Inline)]
        public static V Add<V>(V sum, V entry, V coefficient)
            where V : unmanaged, ILane<V> => V.MulAdd(entry, coefficient, sum);
    }

    private readonly struct Unsigned : ITerm
    {
        [MethodImpl(Lanes.Inline)]
        public static V Add<V>(V sum, V entry, V coefficient)
            where V : unmanaged, ILane<V> => V.MulAdd(V.Abs(entry), coefficient, sum);
    }
}
