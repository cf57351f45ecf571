namespace VolKernel.Properties;

public sealed class ResidualProcessVanishes
{
    [SeededProperty]
    public void At_both_infinities(Seed seed)
    {
        var drawn = ProcessCase.Draw(seed.CreateRandom(), 3000);
        var ends = new double[2 * drawn.Columns];
        ResidualProcess.OnGrid(drawn.Residuals, drawn.Weights, [double.NegativeInfinity, double.PositiveInfinity], ends);
        Assert.All(ends, value => Close.Absolute(0, value, 1e-12));
    }

    [SeededProperty]
    public void Everywhere_for_constant_weights(Seed seed)
    {
        Random random = seed.CreateRandom();
        double[] residuals = ProcessCase.Awkward(random, random.Next(1, 500)), process = new double[residuals.Length];
        double[] weights = [.. Enumerable.Repeat(Math.Pow(10, 20 * (random.NextDouble() - 0.5)), residuals.Length)];
        ResidualProcess.AtJumps(residuals, weights, new double[residuals.Length], process);
        Assert.All(process, value => Assert.Equal(0, value));
        Assert.Equal((0, 0), (ResidualProcess.Supremum(residuals, weights), ResidualProcess.SquaredIntegral(residuals, weights)));
    }
}
