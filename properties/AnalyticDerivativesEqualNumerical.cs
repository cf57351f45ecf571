namespace VolKernel.Properties;

public sealed class AnalyticDerivativesEqualNumerical
{
    [SeededProperty(200)]
    public void The_likelihood_in_time_blocks_equals_the_filter_run_step_by_step(Seed seed)
    {
        Random random = seed.CreateRandom();
        bool isRobust = random.Next(3) == 0;
        var test = new LikelihoodCase(random, isRobust, withLaggedMean: !isRobust);

        Close.Relative(PlainLikelihood.Of(test.Model, test.Series), test.At(test.Canonical).Value, 1e-11, test.Series.Length, test.Model.ToString());
    }

    // |e| and the propagation bound have kinks. A difference that straddles one is wrong, so the closest of three steps counts.
    [SeededProperty(150)]
    public void The_gradient_and_the_Hessian_equal_central_differences(Seed seed)
    {
        Random random = seed.CreateRandom();
        var test = new LikelihoodCase(random, isRobust: random.Next(3) == 0);

        // The curvature of |e|^δ is unbounded near zero, where no step is short enough.
        while (test.Model.Power < 2 && test.Model.Filter(test.Series).Residuals.Any(residual => Math.Abs(residual) < 1e-5))
            test = new(random, test.Model.IsRobust);
        RobustLoss? loss = random.Next(2) == 0 ? new(2.2, 0.1) : null;
        (_, double[] gradient, double[] hessian, _) = test.At(test.Canonical, loss: loss);
        int size = gradient.Length;
        for (int i = 0; i < size; i++)
        {
            double closest = double.PositiveInfinity;
            for (double step = 1e-6; step > 5e-9 && !(closest < 1e-5); step /= 10)
            {
                var above = test.At([.. test.Canonical.Select((value, k) => k == i ? value + step : value)], loss: loss);
                var below = test.At([.. test.Canonical.Select((value, k) => k == i ? value - step : value)], loss: loss);
                double Gap(double exact, double difference) => Math.Abs(exact - (difference / (2 * step))) / (Math.Abs(exact) + (0.1 * test.Series.Length));
                double worst = Enumerable.Range(0, size).Max(j => Gap(hessian[(i * size) + j], above.Gradient[j] - below.Gradient[j]));
                closest = Math.Min(closest, Math.Max(worst, Gap(gradient[i], above.Value - below.Value)));
            }

            Assert.True(closest < 1e-5, $"{test.Model}, n = {test.Series.Length}: the derivatives in {test.Model.Parameters.Names[i]} are off by {closest:G3}.");
        }
    }

    [SeededProperty(60)]
    public void The_outer_product_is_that_of_the_filters_own_terms(Seed seed)
    {
        var test = new LikelihoodCase(seed.CreateRandom(), isRobust: false, longest: 10_000);
        double[] Terms(int i, double step)
        {
            double[] values = [.. test.Canonical.Select((value, k) => k == i ? value + step : value)];
            new ParameterMap(test.Model.Spec.Layout).Convert(values, toCanonical: false);
            return PlainLikelihood.Terms(SeriesModel.Create(test.Model.Spec, values), test.Series);
        }

        // A short step keeps clear of the kinks. ν has none, and a short step there would magnify the rounding of log Γ.
        double[] Score(int i, double step) => [.. Terms(i, step).Zip(Terms(i, -step), (above, below) => (above - below) / (2 * step))];
        double[][] scores = [.. test.Canonical.Select((_, i) => Score(i, i == test.Model.Spec.Layout.Shape ? 1e-5 : 1e-8))];
        double[] expected = [.. from a in scores from b in scores select a.Zip(b, (x, y) => x * y).Sum()];

        Close.Relative(expected, test.At(test.Canonical).Outer, 1e-5, test.Series.Length);
    }
}
