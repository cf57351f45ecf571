namespace VolKernel.Properties;

public sealed class ArchScaleEquivariance
{
    [SeededProperty(30)]
    public void Dividing_the_noise_by_c_and_multiplying_omega_and_alpha_by_c_squared_gives_the_same_series(Seed seed)
    {
        Random random = seed.CreateRandom();
        var drawn = ArchCase.Draw(random);
        double c = Math.Pow(10, (8 * random.NextDouble()) - 4);
        var spec = new ModelSpec { Mean = MeanSpec.Zero, Volatility = VolatilitySpec.Arch(drawn.Order) };
        double[] noise = [.. Enumerable.Range(0, 200).Select(_ => NoiseLaw.Normal.Sample(random))];
        double[] Path(double factor)
        {
            ModelState state = SeriesModel.Create(spec, [factor * factor, .. drawn.Theta.Select(alpha => factor * factor * alpha)]).CreateState();
            state.Restore(factor * factor, new double[state.Pending.Length], []);
            return [.. noise.Select(e => Simulator.Step(state, e / factor))];
        }

        Close.Relative(Path(1), Path(c), 1e-12);
        var residuals = new double[noise.Length - drawn.Order];
        ArchFilter.Residuals(Path(1), c * c, [.. drawn.Theta.Select(alpha => c * c * alpha)], residuals);
        Close.Relative(noise.Skip(drawn.Order).Select(e => e / c), residuals, 1e-12);
    }

    [SeededProperty(100)]
    public void Data_times_c_give_theta_over_c_squared_and_the_same_alpha(Seed seed)
    {
        Random random = seed.CreateRandom();
        var drawn = ArchCase.Draw(random);
        ArchFit plain = Arch.Fit(drawn.Series, drawn.Order, drawn.Options);
        foreach (double c in new[] { 1e-8, 1e8, Math.Pow(10, (16 * random.NextDouble()) - 8) })
        {
            ArchFit scaled = Arch.Fit([.. drawn.Series.Select(y => c * y)], drawn.Order, drawn.Options);
            foreach (string name in plain.Parameters.Names)
            {
                double factor = name == "mu" ? c : name == "omega" ? c * c : name.StartsWith('t') ? 1 / (c * c) : 1;
                Close.Relative(plain.Parameters[name], scaled.Parameters[name] / factor, 1e-6, floor: 1, name);
                Close.Relative(plain.StandardErrors[name] ?? 0, scaled.StandardErrors[name] / factor ?? 0, 1e-6, floor: 1, name + " error");
            }
        }
    }
}
