namespace VolKernel;

/// <summary>Holds a fit to P &lt; 1. P is not linear in δ or in the shape, so the bound is met by an augmented Lagrangian and not as a box.</summary>
internal static class PersistenceBound
{
    /// <summary>The largest persistence allowed.</summary>
    public const double Most = 1 - 1e-6;

    /// <summary>
    /// Moves x, a summit beyond the bound, to the highest point on it. The problem then keeps the penalty, whose stiffness restricts the covariance.
    /// Degenerate data can leave no path back to the bound, and x is then climbed to from inside.
    /// </summary>
    /// <exception cref="ArgumentException">The fixed parameters leave no stationary model.</exception>
    public static Summit Climb(scoped ref GarchProblem problem, scoped in Starts starts, Span<double> x)
    {
        if (ClimbAlong(ref problem, x) is { } reached)
            return reached;
        if (!TryStart(ref problem, starts, new(0.05, 0.5), x) && !TryStart(ref problem, starts, new(0, 0), x))
            throw Guard.Error($"No model with these fixed parameters has a persistence below 1, so RequireStationary cannot be met.", "options");

        Summit inside = ClimbInside(ref problem, x);
        if (inside.Converged)
            return inside;
        using Workspace.Frame frame = Workspace.Enter(problem.Workspace);
        Span<double> kept = frame.Doubles(x.Length);
        x.CopyTo(kept);
        if (ClimbAlong(ref problem, x) is { } along && along.Value >= inside.Value)
            return along;
        kept.CopyTo(x);
        return ClimbInside(ref problem, x);
    }

    // Null if the climb does not end on a stationary model.
    private static Summit? ClimbAlong(scoped ref GarchProblem problem, Span<double> x)
    {
        ParameterLayout layout = problem.Layout;
        if (double.IsInfinity(problem.Persistence(x)) && layout.HasDelta && !problem.Coordinates.IsFixed(layout.Delta))
            x[layout.Delta] = 2;
        double multiplier = 0, stiffness = 10.0 * problem.Likelihood.Count, gap = double.PositiveInfinity;
        for (int round = 1; ; round++, stiffness = Math.Min(10 * stiffness, 1e7 * problem.Likelihood.Count))
        {
            problem.Penalty = (Most, multiplier, stiffness);
            Summit summit = NewtonSearch.Climb(ref problem, x, NewtonSearch.Exact);
            double persistence = problem.Persistence(x);
            if (!double.IsFinite(summit.Value))
                return null;
            (double before, gap) = (gap, Math.Abs(persistence - Most));
            if (gap < 1e-9 && round >= 5)
                return summit;

            // At full stiffness a round closes most of the gap, if any will.
            if (round >= 8 && !(gap < 0.5 * before))
                return gap < 1 - Most ? summit : null;
            multiplier += stiffness * (persistence - Most);
        }
    }

    private static bool TryStart(scoped ref GarchProblem problem, scoped in Starts starts, Start start, Span<double> x)
    {
        problem.Penalty = default;
        starts.Write(start, problem.Coordinates, x);
        return problem.Persistence(x) <= Most && double.IsFinite(problem.Value(x));
    }

    private static Summit ClimbInside(scoped ref GarchProblem problem, Span<double> x)
    {
        (problem.Penalty, problem.StaysStationary) = (default, true);
        Summit summit = NewtonSearch.Climb(ref problem, x, NewtonSearch.Exact);
        problem.StaysStationary = false;
        return summit;
    }
}
