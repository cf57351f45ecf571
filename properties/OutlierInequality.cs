namespace VolKernel.Properties;

/// <summary>Sorokin's inequality 2.15.</summary>
public sealed class OutlierInequality
{
    [SeededProperty(60)]
    public void Changing_m_values_moves_the_process_by_at_most_2p_plus_4_times_L_m_over_root_n(Seed seed)
    {
        Random random = seed.CreateRandom();
        var drawn = ArchCase.Draw(random, 30, 600);
        double[] changed = [.. drawn.Series];
        int m = random.Next(1, 6);
        for (int i = 0; i < m; i++)
            changed[random.Next(changed.Length)] = (random.Next(3) - 1) * Math.Pow(10, random.Next(-3, 100));
        ProcessCase before = drawn.Process(), after = (drawn with { Series = changed }).Process();

        // Both are step functions, so the largest gap is at a jump of one of them.
        double[] grid = [.. before.Residuals.Concat(after.Residuals).Order()], first = new double[grid.Length * drawn.Order], second = new double[first.Length];
        ResidualProcess.OnGrid(before.Residuals, before.Weights, grid, first);
        ResidualProcess.OnGrid(after.Residuals, after.Weights, grid, second);
        Assert.InRange(first.Zip(second, (a, b) => Math.Abs(a - b)).Max(), 0, ((2 * drawn.Order) + 4) * m / Math.Sqrt(before.Residuals.Length));
    }
}
