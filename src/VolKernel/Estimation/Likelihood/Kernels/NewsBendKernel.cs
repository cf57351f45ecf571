using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>Adds to a chunk's second derivatives the curvature of each step's news, times the effect of that news on the log-likelihood.</summary>
internal readonly ref struct NewsBendKernel(Columns columns, Chunk chunk, bool split, int news, int bend) : ILaneKernel
{
    private readonly Columns _columns = columns;

    [MethodImpl(Lanes.Hot)]
    public void Run<V>()
        where V : unmanaged, ILane<V>
    {
        Span<double> target = _columns[bend][..chunk.Length];
        ReadOnlySpan<double> residuals = _columns.Grid[chunk.Residual][chunk.Start..], curvature = _columns[news][chunk.Start..];
        ReadOnlySpan<double> plus = _columns[Column.EffectPlus][chunk.Start..], minus = split ? _columns[Column.EffectPlus + 1][chunk.Start..] : plus;
        for (int i = 0; i < target.Length; i += V.Count)
        {
            V effect = V.IfLess(V.Load(residuals, i), 0.0, V.Load(minus, i), V.Load(plus, i));
            V.Store(V.MulAdd(effect, V.Load(curvature, i), V.Load(target, i)), target, i);
        }
    }
}
