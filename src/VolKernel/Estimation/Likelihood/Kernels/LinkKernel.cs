using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>
/// Writes the link from the state to σ for the forms in which it takes a logarithm or an exponential, and sums log σ. The other forms
/// compute it again wherever it is needed, which is cheaper than a load.
/// </summary>
internal ref struct LinkKernel<TForm>(Columns columns, double power) : ILaneKernel
    where TForm : struct, INewsForm
{
    private readonly Columns _columns = columns;

    public static bool IsStored
    {
        [MethodImpl(Lanes.Inline)]
        get => TForm.LogStateWeight == 0;
    }

    public double LogSigma { get; private set; }

    [MethodImpl(Lanes.Hot)]
    public void Run<V>()
        where V : unmanaged, ILane<V>
    {
        Span<double> cells = _columns.Grid.Cells;
        int origin = _columns.Of(0), stride = _columns.Of(Column.Mask + 1) - origin, end = origin + _columns.Grid.Size;
        V delta = power, sum = 0.0;
        for (int i = origin; i < end; i += V.Count)
        {
            Link<V> link = TForm.Link(V.Load(cells, i + ((int)Column.State * stride)), delta);
            sum = V.MulAdd(link.LogSigma, V.Load(cells, i), sum);
            V.Store(link.Precision, cells, i + ((int)Column.Precision * stride));
            V.Store(link.S, cells, i + ((int)Column.LinkS * stride));
            V.Store(link.SS, cells, i + ((int)Column.LinkSS * stride));
            if (TForm.HasPower)
            {
                V.Store(link.D, cells, i + ((int)Column.LinkD * stride));
                V.Store(link.SD, cells, i + ((int)Column.LinkDS * stride));
                V.Store(link.DD, cells, i + ((int)Column.LinkDD * stride));
            }
        }

        LogSigma = V.Sum(sum);
    }
}
