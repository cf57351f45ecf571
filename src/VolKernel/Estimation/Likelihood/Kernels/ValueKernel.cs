using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>
/// Sums log f(e/σ) over a segment, and writes each term's slope in the state, which drives the adjoint recursion. Where log σ is a multiple
/// of log s, or log f holds a logarithm, the arguments are multiplied together and one logarithm a lane is taken at the end.
/// </summary>
internal ref struct ValueKernel<TForm, TDensity>(Columns columns, int residual, int adjoint, TDensity density) : ILaneKernel
    where TForm : struct, INewsForm
    where TDensity : struct, IDensity
{
    private const int StatesInGroup = 4;

    private readonly Columns _columns = columns;

    public double LogDensity { get; private set; }

    /// <summary>Σ log σ, unless the link is stored.</summary>
    public double LogSigma { get; private set; }

    [MethodImpl(Lanes.Hot)]
    public void Run<V>()
        where V : unmanaged, ILane<V>
    {
        ReadOnlySpan<double> residuals = _columns.Grid[residual];
        Span<double> slopes = _columns.Grid.Cells.Slice(adjoint, residuals.Length);
        ColumnCursor at = _columns.Walk(0, residuals.Length);
        TDensity law = density;
        V sum = 0.0, one = 1.0;
        LogProduct<V> states = LogProduct<V>.One, factors = states;
        for (int i = 0; i < residuals.Length;)
        {
            V group = one;
            for (int end = i + (StatesInGroup * V.Count); i < end; i += V.Count, at.Advance(V.Count))
            {
                V used = at.Load<V>(Column.Mask), unused = one - used;
                Link<V> link = LinkKernel<TForm>.At<V>(at);
                Score<V> score = law.At(V.Load(residuals, i), link.Precision);
                sum = V.MulAdd(score.Value, used, sum);
                V.Store(score.U * link.S * used, slopes, i);
                if (TForm.LogStateWeight != 0)
                    group *= V.MulAdd(at.Load<V>(Column.State), used, unused);

                // A factor that is not finite must spoil the sum, which the product's bit fields would hide.
                if (TDensity.HasFactor)
                    (factors, sum) = (factors.Times(V.MulAdd(score.Factor, used, unused)), V.MulAdd(score.Factor, 0.0, sum));
            }

            if (TForm.LogStateWeight != 0)
                states = states.Times(group);
        }

        LogDensity = V.Sum(sum);
        LogDensity += TDensity.HasFactor ? density.FactorWeight * factors.Sum() : 0;
        LogSigma = TForm.LogStateWeight * states.Sum();
    }
}
