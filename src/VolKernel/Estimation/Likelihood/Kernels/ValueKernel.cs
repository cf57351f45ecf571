using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>
/// Sums log f(e/σ) over a segment, and writes each term's slope in the state, which drives the adjoint recursion. Where log σ is a multiple
/// of log s, the states are multiplied together, with the exponent taken out every few steps, and one logarithm a lane is taken at the end.
/// </summary>
internal ref struct ValueKernel<TForm, TDensity>(Columns columns, int residual, int adjoint, TDensity density) : ILaneKernel
    where TForm : struct, INewsForm
    where TDensity : struct, IDensity
{
    private const int Factors = 4;

    private readonly Columns _columns = columns;

    public double LogDensity { get; private set; }

    /// <summary>Σ log σ, unless the link is stored.</summary>
    public double LogSigma { get; private set; }

    [MethodImpl(Lanes.Hot)]
    public void Run<V>()
        where V : unmanaged, ILane<V>
    {
        bool stored = LinkKernel<TForm>.IsStored;
        Span<double> mask = _columns[Column.Mask], residuals = _columns.Grid[residual], slopes = _columns.Grid[adjoint];
        Span<double> states = _columns[stored ? Column.Precision : Column.State], links = _columns[Column.LinkS];
        TDensity law = density;
        V sum = 0.0, product = 1.0, exponent = 0.0, one = 1.0;
        for (int i = 0; i < mask.Length;)
        {
            V group = one;
            for (int end = i + (Factors * V.Count); i < end; i += V.Count)
            {
                V used = V.Load(mask, i), s = V.Load(states, i);
                Link<V> link = LinkKernel<TForm>.IsStored ? new() { Precision = s, S = V.Load(links, i) } : TForm.Link(s, one);
                Score<V> score = law.At(V.Load(residuals, i), link.Precision);
                sum = V.MulAdd(score.Value, used, sum);
                V.Store(score.U * link.S * used, slopes, i);
                group *= V.MulAdd(s, used, one - used);
            }

            if (!LinkKernel<TForm>.IsStored)
            {
                product *= group;
                (exponent, product) = (exponent + LaneMath.Exponent(product), LaneMath.Mantissa(product));
            }
        }

        LogDensity = V.Sum(sum);
        LogSigma = TForm.LogStateWeight * V.Sum(V.MulAdd(exponent, 0.6931471805599453, LaneMath.Log(product)));
    }
}
