using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>
/// Writes, for a chunk of a segment, each term's first and second derivatives in the <see cref="Channel"/>s.
/// </summary>
/// <typeparam name="TForm">The form of the volatility.</typeparam>
/// <typeparam name="TDensity">The density.</typeparam>
/// <typeparam name="TMean">Whether the mean has parameters.</typeparam>
internal readonly ref struct WeightKernel<TForm, TDensity, TMean>(Columns columns, Chunk chunk, TDensity density) : ILaneKernel
    where TForm : struct, INewsForm
    where TDensity : struct, IDensity
    where TMean : struct, IFlag
{
    private const int Slope = (int)Column.Slope, Bend = (int)Column.Bend;

    private readonly Columns _columns = columns;

    [MethodImpl(Lanes.Hot)]
    public void Run<V>()
        where V : unmanaged, ILane<V>
    {
        Span<double> cells = _columns.Grid.Cells;
        int origin = _columns.Of(0), stride = _columns.Of(Column.Mask + 1) - origin, start = chunk.Start, residual = chunk.Residual - origin;
        TDensity law = density;
        for (int o = origin, end = origin + chunk.Length; o < end; o += V.Count)
        {
            int i = o + start;
            V used = V.Load(cells, i), e = V.Load(cells, i + residual), precision, linkS, linkSS;
            if (LinkKernel<TForm>.IsStored)
            {
                precision = V.Load(cells, i + ((int)Column.Precision * stride));
                linkS = V.Load(cells, i + ((int)Column.LinkS * stride));
                linkSS = V.Load(cells, i + ((int)Column.LinkSS * stride));
            }
            else
            {
                Link<V> link = TForm.Link(V.Load(cells, i + ((int)Column.State * stride)), used);
                (precision, linkS, linkSS) = (link.Precision, link.S, link.SS);
            }

            Score<V> score = law.At(e, precision);
            V u = score.U * used, toState = linkS * used, uState = score.UU * toState, ss = V.MulAdd(uState, linkS, u * linkSS);
            V.Store(u * linkS, cells, o + ((Slope + 1) * stride));
            if (TMean.IsSet)
            {
                V.Store(-score.E * used, cells, o + (Slope * stride));
                V.Store((score.EE + chunk.PresampleBend) * used, cells, o + (Bend * stride));
                V.Store(-score.EU * toState, cells, o + ((Bend + 1) * stride));
            }

            V.Store(ss, cells, o + ((Bend + 2) * stride));
            V toPower = default;
            if (TForm.HasPower)
            {
                toPower = V.Load(cells, i + ((int)Column.LinkD * stride)) * used;
                V.Store(u * toPower, cells, o + ((Slope + 2) * stride));
                V.Store(-score.EU * toPower, cells, o + ((Bend + 3) * stride));
                V.Store(V.MulAdd(uState, toPower, u * V.Load(cells, i + ((int)Column.LinkDS * stride))), cells, o + ((Bend + 4) * stride));
                V.Store(V.MulAdd(score.UU * toPower, toPower, u * V.Load(cells, i + ((int)Column.LinkDD * stride))), cells, o + ((Bend + 5) * stride));
            }

            if (TDensity.Shapes > 0)
            {
                V.Store(score.N * used, cells, o + ((Slope + 3) * stride));
                WriteShape(-score.NE * used, score.NU * toState, score.NU * toPower, score.NN * used, cells, o + ((Bend + 6) * stride), stride);
            }

            if (TDensity.Shapes > 1)
            {
                V.Store(score.K * used, cells, o + ((Slope + 4) * stride));
                WriteShape(-score.KE * used, score.KU * toState, score.KU * toPower, score.KN * used, cells, o + ((Bend + 10) * stride), stride);
                V.Store(score.KK * used, cells, o + ((Bend + 14) * stride));
            }
        }
    }

    [MethodImpl(Lanes.Inline)]
    private static void WriteShape<V>(V mean, V state, V power, V nu, Span<double> cells, int index, int stride)
        where V : unmanaged, ILane<V>
    {
        if (TMean.IsSet)
            V.Store(mean, cells, index);
        V.Store(state, cells, index + stride);
        if (TForm.HasPower)
            V.Store(power, cells, index + (2 * stride));
        V.Store(nu, cells, index + (3 * stride));
    }
}

/// <summary>A run of cells that is small enough for its weights to stay in the first-level cache.</summary>
/// <param name="Start">Its first cell within the segment.</param>
/// <param name="Length">Its number of cells.</param>
/// <param name="Residual">The column of the residuals.</param>
/// <param name="PresampleBend">The curvature in the mean that each residual has through the presample variance.</param>
internal readonly record struct Chunk(int Start, int Length, int Residual, double PresampleBend);
