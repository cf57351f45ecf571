namespace VolKernel.Properties;

public sealed class FourthMomentsFollowTheirMatrix
{
    [SeededProperty]
    public void At_order_one_the_matrix_is_the_closed_form(Seed seed)
    {
        Random random = seed.CreateRandom();
        (double lambda, double alpha, double nu) = ((2 * random.NextDouble()) - 1, random.NextDouble(), 4.5 + (10 * random.NextDouble()));
        var matrix = MomentMatrix.Of(Examples.ArArchModel([lambda], [alpha]).WithNoise(NoiseLaw.StudentT(nu)), 4);
        double expected = Math.Pow(lambda, 4) + (6 * lambda * lambda * alpha) + (3 * (nu - 2) / (nu - 4) * alpha * alpha);
        Close.Relative([expected, expected], [matrix[0, 0], matrix.SpectralRadius!.Value], 1e-12);
    }

    // With a negligible ω the terms of lower degree vanish, so the moments after k steps are Dᵏ times the monomials of the start.
    [SeededProperty(8)]
    public void At_order_two_the_recursion_matches_simulated_fourth_moments(Seed seed)
    {
        const int Steps = 3;
        Random random = seed.CreateRandom();
        double[] start = [1, random.NextDouble() - 1.5];
        double[] values = [random.NextDouble() - 0.2, random.NextDouble() - 0.8, 1e-30, 0.3 * random.NextDouble(), 0.3 * random.NextDouble()];
        SeriesModel model = SeriesModel.Create(ModelSpec.ArArch(2), values).WithNoise(NoiseLaw.Empirical([-2, -0.5, 0.5, 2]));
        var matrix = MomentMatrix.Of(model, 4);
        double[] Monomials(double[] window) => [.. matrix.Monomials.Select(lags => lags.Aggregate(1.0, (product, lag) => product * window[lag]))];

        double[] expected = Monomials(start);
        for (int k = 0; k < Steps; k++)
            expected = [.. expected.Select((_, row) => expected.Select((moment, column) => matrix[row, column] * moment).Sum())];
        ModelState state = model.CreateState();
        double[][] paths = [.. PublishedEquations.Noise(model.Noise, 30_000 * Steps, seed.Value).Chunk(Steps).Select(noise =>
        {
            state.Push(start[1]);
            state.Push(start[0]);
            return Monomials([.. noise.Select(draw => Simulator.Step(state, draw)).Reverse()]);
        })];
        for (int i = 0; i < expected.Length; i++)
        {
            (double mean, double error) = Examples.BatchMean([.. paths.Select(path => path[i])]);
            Close.Absolute(expected[i], mean, 6 * error);
        }
    }
}
