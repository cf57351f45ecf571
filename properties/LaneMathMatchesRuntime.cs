namespace VolKernel.Properties;

public sealed class LaneMathMatchesRuntime
{
    [SeededProperty(500)]
    public void Log_and_exp_are_within_three_ulps_at_every_width(Seed seed)
    {
        Random random = seed.CreateRandom();
        double spread = Math.Pow(10, (-6 * random.NextDouble()) + 2.84);
        double[] x = [.. Enumerable.Range(0, 8).Select(_ => spread * ((2 * random.NextDouble()) - 1))];
        double[] y = [.. x.Select(Math.Exp)];
        foreach (LaneWidth width in Enum.GetValues<LaneWidth>())
        {
            var kernel = new Both(x, y, new double[8], new double[8]);
            Lanes.Run(ref kernel, width);
            Close.Relative(y, kernel.Exps, 3 * 2.3e-16);
            Close.Relative(y.Select(value => Math.Log(value)), kernel.Logs, 3 * 2.3e-16);
        }
    }

    private readonly record struct Both(double[] X, double[] Y, double[] Exps, double[] Logs) : ILaneKernel
    {
        public void Run<V>()
            where V : unmanaged, ILane<V>
        {
            for (int i = 0; i < X.Length; i += V.Count)
            {
                V.Store(LaneMath.Exp(V.Load(X, i)), Exps, i);
                V.Store(LaneMath.Log(V.Load(Y, i)), Logs, i);
            }
        }
    }
}
