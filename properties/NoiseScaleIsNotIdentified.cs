namespace VolKernel.Properties;

public sealed class NoiseScaleIsNotIdentified
{
    [SeededProperty]
    public void Noise_over_c_with_omega_and_alpha_times_c_squared_gives_the_same_series(Seed seed)
    {
        Random random = seed.CreateRandom();
        (int p, int q, double c) = (random.Next(1, 5), random.Next(2), Math.Pow(10, (8 * random.NextDouble()) - 4));
        SeriesModel model = PublishedEquations.Draw(random, "garch", p, q, 0.6, 0.4);
        double[] noise = PublishedEquations.Noise(PublishedEquations.DrawLaw(random), 300, seed.Value);
        double[] Series(double factor)
        {
            ModelState state =
                SeriesModel.Create(model.Spec, [.. model.Parameters.Values.Select((value, i) => i <= p ? value * factor * factor : value)]).CreateState();
            state.Start(default);
            return [.. noise.Select(draw => Simulator.Step(state, draw / factor))];
        }

        Close.Relative(Series(1), Series(c), 1e-12);
    }
}
