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

    /// <summary>The parts of the link that do not involve δ, at a cursor.</summary>
    [MethodImpl(Lanes.Inline)]
    public static Link<V> At<V>(in ColumnCursor at)
        where V : unmanaged, ILane<V> => TForm.LogStateWeight != 0
        ? TForm.Link(at.Load<V>(Column.State), default)
        : new() { Precision = at.Load<V>(Column.Precision), S = at.Load<V>(Column.LinkS), SS = at.Load<V>(Column.LinkSS) };

    [MethodImpl(Lanes.Hot)]
    public void Run<V>()
        where V : unmanaged, ILane<V>
    {
        V delta = power, sum = 0.0;
        for (ColumnCursor at = _columns.Walk(0, _columns.Grid.Size); at.Left > 0; at.Advance(V.Count))
        {
            Link<V> link = TForm.Link(at.Load<V>(Column.State), delta);
            sum = V.MulAdd(link.LogSigma, at.Load<V>(Column.Mask), sum);
            at.Store(Column.Precision, link.Precision);
            at.Store(Column.LinkS, link.S);
            at.Store(Column.LinkSS, link.SS);
            if (TForm.HasPower)
            {
                at.Store(Column.LinkD, link.D);
                at.Store(Column.LinkDS, link.SD);
                at.Store(Column.LinkDD, link.DD);
            }
        }

        LogSigma = V.Sum(sum);
    }
}
