using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>Writes the magnitude of each step's news, split by sign, and those of its partial derivatives that the model has.</summary>
internal readonly ref struct NewsKernel<TForm>(Columns columns, int driver, double power, bool split, bool hasMean, bool bounded) : ILaneKernel
    where TForm : struct, INewsForm
{
    private readonly Columns _columns = columns;

    [MethodImpl(Lanes.Hot)]
    public void Run<V>()
        where V : unmanaged, ILane<V>
    {
        Span<double> cells = _columns.Grid.Cells;
        int origin = _columns.Of(0), stride = _columns.Of(Column.Mask + 1) - origin, source = driver - origin, end = origin + _columns.Grid.Size;
        bool nonlinear = bounded || TForm.IsLogarithmic, isSplit = split, isBounded = bounded, withMean = hasMean;
        V delta = power, unit = bounded ? Math.Pow(PropagationBound.Sigmas, power) : 0, rate = Math.Log(PropagationBound.Sigmas), zero = 0.0;
        for (int i = origin; i < end; i += V.Count)
        {
            V e = V.Load(cells, i + source), s = nonlinear ? V.Load(cells, i + ((int)Column.State * stride)) : zero;
            News<V> m = TForm.Magnitude(e, s, delta);
            if (isBounded)
            {
                V ceiling = PropagationBound.Ceiling<TForm, V>(s, unit), size = m.Value, slope = TForm.IsLogarithmic ? zero : unit;
                (m.Value, m.E, m.S) = (V.Min(size, ceiling), V.IfLess(size, ceiling, m.E, zero), V.IfLess(size, ceiling, m.S, slope));
                (m.EE, m.ES, m.SS) = (V.IfLess(size, ceiling, m.EE, zero), V.IfLess(size, ceiling, m.ES, zero), V.IfLess(size, ceiling, m.SS, zero));
                if (TForm.HasPower)
                {
                    (m.D, m.ED) = (V.IfLess(size, ceiling, m.D, ceiling * rate), V.IfLess(size, ceiling, m.ED, zero));
                    (m.SD, m.DD) = (V.IfLess(size, ceiling, m.SD, slope * rate), V.IfLess(size, ceiling, m.DD, ceiling * rate * rate));
                }
            }

            Write(m.Value, e, isSplit, cells, i + ((int)Column.NewsPlus * stride), stride);
            if (nonlinear)
                Write(m.S, e, isSplit, cells, i + ((int)Column.NewsSPlus * stride), stride);
            if (withMean)
            {
                Write(-m.E, e, isSplit, cells, i + ((int)Column.NewsMPlus * stride), stride);
                V.Store(m.EE, cells, i + ((int)Column.NewsMM * stride));
            }

            if (TForm.IsLogarithmic)
            {
                V.Store(-m.ES, cells, i + ((int)Column.NewsSM * stride));
                V.Store(m.SS, cells, i + ((int)Column.NewsSS * stride));
            }

            if (TForm.HasPower)
            {
                Write(m.D, e, isSplit, cells, i + ((int)Column.NewsDPlus * stride), stride);
                V.Store(-m.ED, cells, i + ((int)Column.NewsDM * stride));
                V.Store(m.SD, cells, i + ((int)Column.NewsDS * stride));
                V.Store(m.DD, cells, i + ((int)Column.NewsDD * stride));
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Write<V>(V value, V e, bool split, Span<double> cells, int index, int stride)
        where V : unmanaged, ILane<V>
    {
        if (split)
        {
            V minus = V.IfLess(e, default, value, default);
            V.Store(minus, cells, index + stride);
            value -= minus;
        }

        V.Store(value, cells, index);
    }
}
