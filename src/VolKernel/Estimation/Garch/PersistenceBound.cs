namespace VolKernel;

/// <summary>Holds a fit to P &lt; 1. P is not linear in δ or in the shape, so the bound is met by an augmented Lagrangian and not as a box.</summary>
internal static class PersistenceBound
{
    /// <summary>The largest persistence allowed.</summary>
    public const double Most = 1 - 1e-6;

    /// <summary>Moves x, a summit beyond the bound, to the highest point on it. The problem keeps the penalty, whose stiffness restricts the covariance.</summary>
    /// <exception cref="ArgumentException">The fixed parameters leave no stationary model.</exception>
    public static Summit Climb(scoped ref GarchProblem problem, Span<double> x)
    {
        ParameterLayout layout = problem.Layout;
        if (double.IsInfinity(problem.Persistence(x)) && layout.HasDelta && !problem.Coordinates.IsFixed(layout.Delta))
            x[layout.Delta] = 2;
        double multiplier = 0, stiffness = 10.0 * problem.Likelihood.Count;
        for (int round = 0; round < 30; round++, stiffness = Math.Min(10 * stiffness, 1e7 * problem.Likelihood.Count))
        {
            problem.Penalty = (Most, multiplier, stiffness);
            Summit summit = NewtonSearch.Climb(ref problem, x, NewtonSearch.Exact);
            double excess = problem.Persistence(x) - Most;
            if (!double.IsFinite(summit.Value))
                break;
            if (Math.Abs(excess) < 1e-9 && round >= 4)
                return summit;
            multiplier += stiffness * excess;
        }

        return problem.Persistence(x) < 1
            ? NewtonSearch.Climb(ref problem, x, NewtonSearch.Exact)
            : throw Guard.Error($"No model with these fixed parameters has a persistence below 1, so RequireStationary cannot be met.", "options");
    }
}
