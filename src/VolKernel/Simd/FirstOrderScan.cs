using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>
/// The case of <see cref="BlockRecursion"/> that most fits spend their time in: one constant gain and one or two terms. The states stay
/// in registers, and the first sweep writes nothing.
/// </summary>
internal readonly ref struct FirstOrderScan : ILaneKernel
{
    private const int Blocks = BlockGrid.Blocks;

    private readonly BlockGrid _grid;
    private readonly ReadOnlySpan<Term> _terms;
    private readonly Span<double> _carry;
    private readonly int _destination;
    private readonly double _constant;
    private readonly double _gain;
    private readonly double _transfer;
    private readonly bool _backward;

    private FirstOrderScan(
        BlockGrid grid, int destination, double constant, ReadOnlySpan<Term> terms, double gain, double transfer, bool backward, Span<double> carry)
    {
        _grid = grid;
        _terms = terms;
        _carry = carry;
        (_destination, _constant, _gain, _transfer, _backward) = (destination, constant, gain, transfer, backward);
    }

    /// <summary>Solves the recursion; <paramref name="transfer"/> is the gain to the power of the number of rows.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Run(
        BlockGrid grid, int destination, double constant, ReadOnlySpan<Term> terms, double gain, double transfer, bool backward, Span<double> carry)
    {
        grid.Check(destination, terms);
        var kernel = new FirstOrderScan(grid, destination, constant, terms, gain, transfer, backward, carry);
        Lanes.Run(ref kernel, grid.Width);
    }

    /// <inheritdoc/>
    [MethodImpl(Lanes.Hot)]
    public void Run<V>()
        where V : unmanaged, ILane<V>
    {
        Span<double> halo = _grid.Row(_destination, _grid.Before(0, _backward));
        if (_terms.Length == 2)
            Sweep<V, Yes, No>(halo);
        else
            Sweep<V, No, No>(halo);

        double state = _carry[0], transfer = _transfer;
        for (int k = 0, block = _backward ? Blocks - 1 : 0, step = _backward ? -1 : 1; k < Blocks; k++, block += step)
            (halo[block], state) = (state, double.MultiplyAddEstimate(transfer, state, halo[block]));
        _carry[0] = state;

        if (_terms.Length == 2)
            Sweep<V, Yes, Yes>(halo);
        else
            Sweep<V, No, Yes>(halo);
    }

    // The first sweep starts from zero and leaves each block's end in the halo; the second starts from the halo and writes.
    [MethodImpl(Lanes.Hot)]
    private void Sweep<V, TTwoTerms, TWrites>(Span<double> halo)
        where V : unmanaged, ILane<V>
        where TTwoTerms : struct, IFlag
        where TWrites : struct, IFlag
    {
        nuint one = (nuint)V.Count, two = 2 * one, three = 3 * one;
        Term first = _terms[0], second = TTwoTerms.IsSet ? _terms[1] : default;
        V constant = _constant, gain = _gain, f = first.Factor, g = second.Factor;
        nint step = _backward ? -Blocks : Blocks;
        for (int strip = 0; strip < Blocks; strip += 4 * V.Count)
        {
            ref double x = ref _grid.Cells[first.Column + strip], z = ref _grid.Cells[second.Column + strip];
            ref double y = ref _grid.Cells[_destination + strip], edge = ref halo[strip];
            V a = 0.0, b = 0.0, c = 0.0, d = 0.0;
            if (TWrites.IsSet)
            {
                (a, b) = (V.LoadUnchecked(in edge, 0), V.LoadUnchecked(in edge, one));
                (c, d) = (V.LoadUnchecked(in edge, two), V.LoadUnchecked(in edge, three));
            }

            nuint i = (nuint)(_backward ? _grid.Size - Blocks : 0);
            for (int left = _grid.Rows; left > 0; left--, i += (nuint)step)
            {
                a = V.MulAdd(gain, a, Input<V, TTwoTerms>(constant, f, in x, g, in z, i));
                b = V.MulAdd(gain, b, Input<V, TTwoTerms>(constant, f, in x, g, in z, i + one));
                c = V.MulAdd(gain, c, Input<V, TTwoTerms>(constant, f, in x, g, in z, i + two));
                d = V.MulAdd(gain, d, Input<V, TTwoTerms>(constant, f, in x, g, in z, i + three));
                if (TWrites.IsSet)
                    Write(a, b, c, d, ref Unsafe.Add(ref y, i));
            }

            if (!TWrites.IsSet)
                Write(a, b, c, d, ref edge);
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static V Input<V, TTwoTerms>(V constant, V f, ref readonly double x, V g, ref readonly double z, nuint i)
        where V : unmanaged, ILane<V>
        where TTwoTerms : struct, IFlag =>
        V.MulAdd(V.LoadUnchecked(in x, i), f, TTwoTerms.IsSet ? V.MulAdd(V.LoadUnchecked(in z, i), g, constant) : constant);

    [MethodImpl(Lanes.Inline)]
    private static void Write<V>(V a, V b, V c, V d, ref double target)
        where V : unmanaged, ILane<V>
    {
        V.StoreUnchecked(a, ref target, 0);
        V.StoreUnchecked(b, ref target, (nuint)V.Count);
        V.StoreUnchecked(c, ref target, (nuint)(2 * V.Count));
        V.StoreUnchecked(d, ref target, (nuint)(3 * V.Count));
    }
}
