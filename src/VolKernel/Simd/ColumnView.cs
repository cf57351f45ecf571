using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>Columns that lie a fixed step apart in one span. A step of −1 gives the lags of a series with no matrix built.</summary>
internal readonly ref struct ColumnView(ReadOnlySpan<double> data, int first, int step, int count)
{
    private readonly ReadOnlySpan<double> _data = data;

    /// <summary>The number of columns.</summary>
    public int Count => count;

    /// <summary>The distance from one column to the next.</summary>
    public int Step => step;

    /// <summary>One entry.</summary>
    public double this[int row, int column]
    {
        [MethodImpl(Lanes.Inline)]
        get => _data[first + (column * step) + row];
    }

    /// <summary>The leading rows of one column.</summary>
    public ReadOnlySpan<double> Column(int column, int rows) => _data.Slice(first + (column * step), rows);

    /// <summary>The same columns from a row on.</summary>
    public ColumnView From(int row) => new(_data, first + row, step, count);

    /// <summary>The leading columns.</summary>
    public ColumnView Take(int columns) => new(_data, first, step, Math.Min(columns, count));

    /// <summary>The first entry, after a check that every column has this many rows.</summary>
    [MethodImpl(Lanes.Inline)]
    public ref double Origin(int rows)
    {
        if (count == 0)
            return ref Unsafe.NullRef<double>();
        _ = Lanes.Checked(_data, first + ((count - 1) * step), rows);
        return ref Lanes.Checked(_data, first, rows);
    }
}
