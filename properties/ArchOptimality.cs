namespace VolKernel.Properties;

public sealed class ArchOptimality
{
    [SeededProperty(40)]
    public void The_gradients_of_both_objectives_equal_differences(Seed seed)
    {
        var drawn = ArchCase.Draw(seed.CreateRandom());
        ArchResiduals residuals = drawn.Prepare();
        residuals.MoveTo(drawn.Theta);
        foreach (IArchObjective objective in new IArchObjective[] { new GmObjective(residuals, null), new MdObjective(residuals, null) })
        {
            double value = objective.Evaluate(drawn.Theta);
            double[] gradient = objective.Gradient(drawn.Order);
            for (int k = 0; k < drawn.Order; k++)
            {
                // A kink may lie within the step on one side, but hardly on both.
                double Slope(double step) => (objective.Evaluate([.. drawn.Theta.Select((theta, j) => j == k ? theta + step : theta)]) - value) / step;
                Close.Relative(gradient[k], new[] { Slope(1e-8), Slope(-1e-8) }.MinBy(slope => Math.Abs(slope - gradient[k])), 1e-4, floor: 10);
            }
        }
    }

    [SeededProperty(60)]
    public void An_interior_GM_estimate_solves_the_equations(Seed seed)
    {
        var drawn = ArchCase.Draw(seed.CreateRandom(), 1000, 2000);
        ArchFit fit = Arch.Fit(drawn.Series, drawn.Order, drawn.Options with { Method = ArchMethod.GeneralizedM });
        Assert.True(fit.Converged);
        if (fit.Theta.Contains(0))
            Assert.Contains(fit.Warnings, text => text.Contains("no root", StringComparison.Ordinal));
        else
            Assert.InRange(fit.Objective, 0, 1e-12);
    }

    [SeededProperty(20)]
    public void No_point_of_a_random_search_is_much_nearer_than_the_MD_estimate(Seed seed)
    {
        Random random = seed.CreateRandom();
        var drawn = ArchCase.Draw(random, 500, 1000);
        var workspace = new Workspace();
        var estimate = new ArchEstimate(Arch.Standardize(drawn.Series, drawn.Order, drawn.Options, workspace), drawn.Order, new(), workspace);
        var objective = new MdObjective(estimate.Residuals, null);
        double found = objective.Evaluate(estimate.Theta);

        // The objective is in units of χ², so 0.05 is under a quarter of a standard error.
        for (int trial = 0; trial < 100; trial++)
        {
            double reach = Math.Pow(10, -2.5 * random.NextDouble());
            double value = objective.Evaluate([.. estimate.Theta.Select(theta => Math.Max(theta + (reach * ((2 * random.NextDouble()) - 1)), 0))]);
            Assert.InRange(value, found - 0.05, double.MaxValue);
        }
    }
}
