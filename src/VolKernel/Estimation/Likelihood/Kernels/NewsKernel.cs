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
        ReadOnlySpan<double> drivers = _columns.Grid[driver];
        bool nonlinear = bounded || TForm.IsLogarithmic, isSplit = split, isBounded = bounded, withMean = hasMean;
        V delta = power, unit = bounded ? Math.Pow(PropagationBound.Sigmas, power) : 0, rate = Math.Log(PropagationBound.Sigmas), zero = 0.0;
        for (ColumnCursor at = _columns.Walk(0, _columns.Grid.Size); at.Left > 0; at.Advance(V.Count))
        {
            V e = V.Load(drivers, drivers.Length - at.Left), s = nonlinear ? at.Load<V>(Column.State) : zero;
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

            Write(at, Column.NewsPlus, m.Value, e, isSplit);
            if (nonlinear)
                Write(at, Column.NewsSPlus, m.S, e, isSplit);
            if (withMean)
            {
                Write(at, Column.NewsMPlus, -m.E, e, isSplit);
                at.Store(Column.NewsMM, m.EE);
            }

            if (TForm.IsLogarithmic)
            {
                at.Store(Column.NewsSM, -m.ES);
                at.Store(Column.NewsSS, m.SS);
            }

            if (TForm.HasPower)
            {
                Write(at, Column.NewsDPlus, m.D, e, isSplit);
                at.Store(Column.NewsDM, -m.ED);
                at.Store(Column.NewsDS, m.SD);
                at.Store(Column.NewsDD, m.DD);
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void Write<V>(in ColumnCursor at, int column, V value, V e, bool split)
        where V : unmanaged, ILane<V>
    {
        if (split)
        {
            V minus = V.IfLess(e, default, value, default);
            at.Store(column + 1, minus);
            value -= minus;
        }

        at.Store(column, value);
    }
}
