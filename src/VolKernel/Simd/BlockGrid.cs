using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>A column times a number or, where <paramref name="Gain"/> is not negative, times that column.</summary>
internal readonly record struct Term(int Column, double Factor, int Gain = -1);

/// <summary>
/// Columns that each hold a stretch of time cut into 32 blocks side by side: cell 32r + b is step r of block b. A row is then several
/// vectors at any width, and a lag of j steps is an offset of j rows. Halo rows before and after a column continue each block into its
/// neighbours. A column is named by the position of its first cell.
/// </summary>
internal readonly ref struct BlockGrid(Span<double> cells, int rows, LaneWidth width)
{
    /// <summary>The number of blocks: four of the widest vectors, enough to hide the latency of a recursion.</summary>
    public const int Blocks = 32;

    public Span<double> Cells { get; } = cells;

    public int Rows => rows;

    public int Size => rows * Blocks;

    public LaneWidth Width => width;

    public Span<double> this[int column] => Cells.Slice(column, Size);

    public Span<double> Row(int column, int row) => Cells.Slice(column + (row * Blocks), Blocks);

    /// <summary>The cell of a step of time.</summary>
    public ref double At(int column, int time) => ref Cells[column + (time % rows * Blocks) + (time / rows)];

    /// <summary>Fills a column and its leading halo with (value − center) × factor, and with zero past the end of the values.</summary>
    /// <param name="column">The column.</param>
    /// <param name="values">The <paramref name="halo"/> values before the first step, then one for each step.</param>
    /// <param name="halo">The number of halo rows.</param>
    /// <param name="center">What to subtract.</param>
    /// <param name="factor">What to multiply by.</param>
    [MethodImpl(Lanes.Hot)]
    public void Fill(int column, scoped ReadOnlySpan<double> values, int halo, double center, double factor)
    {
        int length = rows + halo;
        Span<double> target = Cells.Slice(column - (halo * Blocks), length * Blocks);
        for (int block = 0; block < Blocks; block++)
        {
            ReadOnlySpan<double> source = values[Math.Min(block * rows, values.Length)..Math.Min((block * rows) + length, values.Length)];
            int cell = block;
            foreach (double value in source)
                (target[cell], cell) = ((value - center) * factor, cell + Blocks);
            for (; cell < target.Length; cell += Blocks)
                target[cell] = 0;
        }
    }

    /// <summary>Zeroes a column from a step of time on.</summary>
    public void ClearFrom(int column, int time)
    {
        for (; time < Size; time++)
            At(column, time) = 0;
    }

    /// <summary>
    /// Fills the halo on the side that a recursion comes from. The carry holds the values before its first step, nearest first, and receives
    /// the last ones.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public void Link(int column, Span<double> carry, bool backward = false)
    {
        for (int lag = 0; lag < carry.Length; lag++)
        {
            Span<double> halo = Row(column, Before(lag, backward)), last = Row(column, Last(lag, backward));
            int first = backward ? Blocks - 1 : 0;
            last.Slice(backward ? 1 : 0, Blocks - 1).CopyTo(halo[(backward ? 0 : 1)..]);
            (halo[first], carry[lag]) = (carry[lag], last[Blocks - 1 - first]);
        }
    }

    /// <summary>The halo row j + 1 steps before a block's first, in the direction of travel.</summary>
    public int Before(int j, bool backward) => backward ? rows + j : -1 - j;

    /// <summary>The row j steps before a block's last, in the direction of travel.</summary>
    public int Last(int j, bool backward) => backward ? j : rows - 1 - j;

    /// <summary>destination = constant + Σ terms, row by row. A term may read the destination's rows that are already done.</summary>
    public void Combine(int destination, double constant, scoped ReadOnlySpan<Term> terms, bool backward = false)
    {
        Check(destination, terms);
        var kernel = new Combination(Cells, Size, destination, constant, terms, backward);
        Lanes.Run(ref kernel, width);
    }

    /// <summary>Throws unless the destination and every term lie inside the cells.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Check(int destination, scoped ReadOnlySpan<Term> terms)
    {
        Lanes.Checked(Cells, destination, Size);
        foreach (Term term in terms)
        {
            Lanes.Checked(Cells, term.Column, Size);
            Lanes.Checked(Cells, Math.Max(term.Gain, 0), Size);
        }
    }

    private readonly ref struct Combination(Span<double> cells, int size, int destination, double constant, ReadOnlySpan<Term> terms, bool backward)
        : ILaneKernel
    {
        private readonly Span<double> _cells = cells;
        private readonly ReadOnlySpan<Term> _terms = terms;

        [MethodImpl(Lanes.Hot)]
        public void Run<V>()
            where V : unmanaged, ILane<V>
        {
            nuint one = (nuint)V.Count, two = 2 * one, three = 3 * one;
            int step = backward ? -4 * V.Count : 4 * V.Count, target = destination;
            ReadOnlySpan<Term> all = _terms;
            ref double cell = ref _cells[backward ? size + step : 0];
            V start = constant;
            for (int left = size; left > 0; left -= 4 * V.Count, cell = ref Unsafe.Add(ref cell, left > 0 ? step : 0))
            {
                V a = start, b = start, c = start, d = start;
                foreach (ref readonly Term term in all)
                {
                    ref double x = ref Unsafe.Add(ref cell, term.Column);
                    V fa = term.Factor, fb = fa, fc = fa, fd = fa;
                    if (term.Gain >= 0)
                    {
                        ref double gain = ref Unsafe.Add(ref cell, term.Gain);
                        (fa, fb) = (V.LoadUnchecked(in gain, 0), V.LoadUnchecked(in gain, one));
                        (fc, fd) = (V.LoadUnchecked(in gain, two), V.LoadUnchecked(in gain, three));
                    }

                    a = V.MulAdd(fa, V.LoadUnchecked(in x, 0), a);
                    b = V.MulAdd(fb, V.LoadUnchecked(in x, one), b);
                    c = V.MulAdd(fc, V.LoadUnchecked(in x, two), c);
                    d = V.MulAdd(fd, V.LoadUnchecked(in x, three), d);
                }

                ref double y = ref Unsafe.Add(ref cell, target);
                V.StoreUnchecked(a, ref y, 0);
                V.StoreUnchecked(b, ref y, one);
                V.StoreUnchecked(c, ref y, two);
                V.StoreUnchecked(d, ref y, three);
            }
        }
    }
}
