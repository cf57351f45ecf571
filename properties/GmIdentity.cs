namespace VolKernel.Properties;

public sealed class GmIdentity
{
    [SeededProperty(50)]
    public void The_GM_function_is_minus_root_n_times_the_integral_of_the_process_against_psi(Seed seed)
    {
        Random random = seed.CreateRandom();
        var drawn = ArchCase.Draw(random);
        Func<double, double>? own = random.Next(2) == 0 ? null : x => Math.Tanh(x * x) + Math.Atan(x);
        Func<double, double> psi = own ?? (x => Math.Min(x * x, 4));
        ArchResiduals residuals = drawn.Prepare();
        var objective = new GmObjective(residuals, own);
        objective.Evaluate(drawn.Theta);

        int n = residuals.Values.Length;
        double[] jumps = new double[n], process = new double[n * drawn.Order];
        ResidualProcess.AtJumps(residuals.Values, residuals.Sample.Weights, jumps, process);
        IEnumerable<double> integrals = process.Chunk(n).Select(w => Enumerable.Range(1, n - 1).Sum(i => w[i - 1] * (psi(jumps[i]) - psi(jumps[i - 1]))));
        Close.Relative(integrals.Select(integral => -Math.Sqrt(n) * integral), objective.Equations.ToArray(), 1e-11, floor: 1);
    }
}
