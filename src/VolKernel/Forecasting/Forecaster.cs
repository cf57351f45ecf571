using System.Runtime.InteropServices;

namespace VolKernel;

/// <summary>Forecasts any model. The mean is always exact; the variance is exact where <see cref="VarianceForecast"/> has a closed form.</summary>
internal static class Forecaster
{
    public static ForecastResult Run(ModelState origin, int horizon, ForecastOptions options, int seed, CancellationToken cancellationToken)
    {
        Guard.InRange(horizon, 1, Limits.MaxHorizon);
        Guard.InRange(options.Paths, 2, PathSimulation.MaxPaths, nameof(options.Paths));

        // Bounded propagation is a way to filter dirty data; what is forecast is the clean series.
        SeriesModel model = origin.Model.WithRobust(false);
        ModelState expected = PathSimulation.Branch(origin, model), means = PathSimulation.Branch(origin, model);
        VarianceForecast? exact = options.AlwaysSimulate ? null : VarianceForecast.For(expected);
        (double Mean, double Error)[]? simulated = exact is null && horizon > 1
            ? PathSimulation.MeanVariances(expected, horizon, options.Paths, seed, cancellationToken)
            : null;

        ParameterLayout layout = model.Spec.Layout;
        var errors = new ForecastErrors([.. model.Canonical[layout.Ar..layout.Omega]]);
        var steps = new ForecastStep[horizon];
        double variance = origin.Variance, sum = 0;
        for (int h = 0; h < horizon; h++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            if (h > 0)
                variance = simulated?[h].Mean ?? exact!.Next(Math.Pow(steps[h - 1].Mean, 2) + errors.Variance);
            errors.Add(variance);
            sum += means.Mean;
            steps[h] = new()
            {
                Step = h + 1,
                Mean = means.Mean,
                Variance = variance,
                SimulationError = simulated?[h].Error ?? 0,
                ErrorVariance = errors.Variance,
                CumulativeMean = sum,
                CumulativeVariance = errors.SumVariance,
            };
            if (!double.IsFinite(sum + errors.Variance + errors.SumVariance + steps[h].SimulationError))
                throw PathSimulation.Overflow(h + 1);
            means.PushLag(means.Mean);
        }

        int paths = simulated is null ? 0 : options.Paths;
        return new(ImmutableCollectionsMarshal.AsImmutableArray(steps), paths, paths == 0 ? [] : [.. Caveats(model, steps)]);
    }

    private static IEnumerable<string> Caveats(SeriesModel model, ForecastStep[] steps)
    {
        if (model.Spec.Volatility.Equation.IsLogarithmic && model.Noise is SkewTLaw or GedLaw { Nu: < 1 })
        {
            yield return "Under noise with tails this heavy an exponential model has, in general, no finite expected variance beyond one step. "
                + "The figures are means over the paths drawn, and can jump with the seed.";
        }

        double worst = steps.Max(step => step.SimulationError / step.Variance);
        if (worst > 0.05)
            yield return FormattableString.Invariant($"The simulation error reaches {100 * worst:F0}% of the variance; use more paths.");
    }
}
