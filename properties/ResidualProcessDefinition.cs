using MathNet.Numerics.Distributions;

namespace VolKernel.Properties;

public sealed class ResidualProcessDefinition
{
    [SeededProperty]
    public void The_process_on_a_grid_and_at_its_jumps_equals_its_definition(Seed seed)
    {
        Random random = seed.CreateRandom();
        var drawn = ProcessCase.Draw(random);
        int n = drawn.Residuals.Length;
        double[] grid = [.. Enumerable.Range(0, random.Next(40)).Select(_ => drawn.Residuals[random.Next(n)] + (random.Next(2) * 0.1)).Order()];
        double[] onGrid = new double[grid.Length * drawn.Columns], jumps = new double[n], atJumps = new double[drawn.Weights.Length];
        ResidualProcess.OnGrid(drawn.Residuals, drawn.Weights, grid, onGrid);
        ResidualProcess.AtJumps(drawn.Residuals, drawn.Weights, jumps, atJumps);
        Close.Relative(drawn.On(grid), onGrid, 1e-12, floor: 1);
        Assert.Equal(drawn.Residuals.Order(), jumps);
        Close.Relative(drawn.On(jumps), atJumps, 1e-12, floor: 1);
    }

    [SeededProperty]
    public void Its_supremum_and_squared_integral_equal_their_definitions(Seed seed)
    {
        var drawn = ProcessCase.Draw(seed.CreateRandom());
        double[] jumps = [.. drawn.Residuals.Order()], norms = [.. jumps.Select(drawn.SquaredNorm)];
        double Integral(Func<double, double> cdf) => Enumerable.Range(1, jumps.Length - 1).Sum(i => norms[i - 1] * (cdf(jumps[i]) - cdf(jumps[i - 1])));
        static double Logistic(double x) => 1 / (1 + Math.Exp(-x));
        Close.Relative(Math.Sqrt(norms.Max()), ResidualProcess.Supremum(drawn.Residuals, drawn.Weights), 1e-12, floor: 1);
        Close.Relative(Integral(x => Normal.CDF(0, 1, x)), ResidualProcess.SquaredIntegral(drawn.Residuals, drawn.Weights), 1e-12, floor: 1);
        Close.Relative(Integral(Logistic), ResidualProcess.SquaredIntegral(drawn.Residuals, drawn.Weights, Logistic), 1e-12, floor: 1);
    }

    [SeededProperty(30)]
    public void Indicator_sums_equal_a_plain_loop_for_short_and_long_grids_across_blocks(Seed seed)
    {
        Random random = seed.CreateRandom();
        (double[] values, double[] weights) = ProcessCase.Draw(random, 5000);
        double[] grid = [.. Enumerable.Range(0, random.Next(1, 34)).Select(_ => values[random.Next(values.Length)]).Order()];
        double[][] expected = [.. weights.Chunk(values.Length).Select(column => grid.Select(x => column.Where((_, t) => values[t] <= x).Sum()).ToArray())];
        double[] sums = new double[expected.Length * grid.Length], atOne = new double[expected.Length];
        Indicators.SumOnGrid(values, weights, grid, sums);
        Indicators.Sum(values, weights, grid[0], atOne);
        Close.Relative(expected.SelectMany(column => column), sums, 1e-12, floor: 100);
        Close.Relative(expected.Select(column => column[0]), atOne, 1e-12, floor: 100);
        Close.Relative(expected[0][^1], Indicators.Sum(values, weights.AsSpan(0, values.Length), grid[^1]), 1e-12, floor: 100);
    }
}
