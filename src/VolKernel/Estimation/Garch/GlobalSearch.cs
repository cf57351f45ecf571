namespace VolKernel;

/// <summary>
/// Finds the best of the local maxima. Clear volatility clustering leaves one, which a climb from the best rung of a short ladder reaches.
/// Weak effects and outliers leave several, so those fits also climb from starts in each region where one is known to occur.
/// </summary>
internal static class GlobalSearch
{
    private const double Rough = 1e-4;
    private const int FirstRung = 2;

    private static readonly Start[] Ladder = [new(0.6, 0.1), new(0.25, 0.6), new(0.14, 0.82), new(0.08, 0.905), new(0.04, 0.955)];

    // The first few hold nearly all the maxima that a climb misses when the evidence is fair. With no news the variance drifts from its
    // presample value to a level, which can follow a trend or an early burst.
    private static readonly Start[] Regions =
    [
        new(0.05, 0), new(3, 0.3), new(0.4, 0.9), new(0, 0.9999, Level: 3),
        new(0.05, 0.5), new(0.03, 0.85), new(0.01, 0.97), new(0.002, 0.995), new(0.15, 0.8), new(0.4, 0.55), new(0.9, 0, Level: 2), new(15, 0),
        new(0, 0.9999, Level: 0.01), new(0, 0.99, Level: 0.7), new(0, 0.9, Level: 0.9),
    ];

    /// <summary>
    /// How many regions to try after one climb: none if its <see cref="Inference.Evidence"/> is strong, more as that weakens, and all if it rests on
    /// few values or on one. Each further lag needs as much evidence again.
    /// </summary>
    public static int Breadth(double evidence, in ParameterLayout layout, int count, Units units) =>
        (count < 400 || units.LargestShare >= 0.06 ? 0 : evidence / Math.Max(layout.P + layout.Q - 1, 1)) switch
        {
            >= 100 => 0,
            >= 50 => 1,
            >= 12 => 4,
            _ => Regions.Length,
        };

    /// <summary>Writes the ladder's best rung, and returns the objective there if that was the last evaluation.</summary>
    public static double? ChooseStart(scoped ref GarchProblem problem, scoped in Starts starts, Span<double> x)
    {
        int best = FirstRung, last = FirstRung;
        starts.Write(Ladder[best], problem.Coordinates, x);
        double highest = problem.Value(x);
        for (int direction = 1; direction >= -1 && best == FirstRung && problem.Layout.P > 0; direction -= 2)
        {
            while ((uint)(best + direction) < Ladder.Length)
            {
                starts.Write(Ladder[last = best + direction], problem.Coordinates, x);
                double value = problem.Value(x);
                if (!(value > highest))
                    break;
                (best, highest) = (last, value);
            }
        }

        starts.Write(Ladder[best], problem.Coordinates, x);
        return last == best ? highest : null;
    }

    /// <summary>Climbs from the other starts, and moves x to a higher summit if there is one.</summary>
    /// <param name="problem">The objective.</param>
    /// <param name="starts">The starts of this model.</param>
    /// <param name="x">The point of the summit so far.</param>
    /// <param name="summit">The summit so far.</param>
    /// <param name="breadth">The number of regions. The other lags of a long memory are tried even if that is zero.</param>
    /// <param name="mostPersistence">Summits beyond this persistence do not count.</param>
    /// <returns>Whether x moved.</returns>
    public static bool Explore(
        scoped ref GarchProblem problem, scoped in Starts starts, Span<double> x, Summit summit, int breadth, double mostPersistence)
    {
        using Workspace.Frame frame = Workspace.Enter(problem.Workspace);
        ParameterLayout layout = problem.Layout;
        Span<double> candidate = frame.Doubles(x.Length);
        bool moved = false;
        problem.RunnerUp ??= double.NegativeInfinity;
        int tilts = breadth > 1 && layout.Equation.IsAsymmetric ? 3 : 1, patterns = layout.Q > 1 || (breadth > 1 && layout.P > 1) ? 4 : 1;
        for (int index = patterns > 1 ? -1 : 0; index < breadth; index++)
        {
            Start region = index < 0 ? Ladder[FirstRung] : Regions[index];
            for (int variant = 0; variant < tilts + patterns - 1; variant++)
            {
                if ((layout.Q == 0 && region.Memory > 0.3) || (variant > 0 && region.News == 0))
                    continue;
                Start start = variant < tilts ? region with { Tilt = variant == 2 ? -1 : variant } : OnOtherLags(region, variant - tilts, layout);
                starts.Write(start, problem.Coordinates, candidate);
                Summit found = NewtonSearch.Climb(ref problem, candidate, Rough);

                // A rough climb can seem to be over just short of EGARCH's edge.
                if (layout.Equation.IsLogarithmic && found.Converged && IsBetter(found, summit, layout))
                    found = NewtonSearch.Climb(ref problem, candidate, NewtonSearch.Exact);
                if (Math.Abs(found.Value - summit.Value) > 10 * Rough)
                    problem.RunnerUp = Math.Max(problem.RunnerUp!.Value, Math.Min(found.Value, summit.Value));
                if (!IsBetter(found, summit, layout) || (double.IsFinite(mostPersistence) && problem.Persistence(candidate) > mostPersistence))
                    continue;
                candidate.CopyTo(x);
                (summit, moved) = (found, true);
            }
        }

        return moved;
    }

    private static Start OnOtherLags(Start start, int pattern, in ParameterLayout layout) => pattern switch
    {
        0 => start with { NewsLag = 0, MemoryLag = layout.Q - 1 },
        1 => start with { NewsLag = layout.P - 1, MemoryLag = 0 },
        _ => start with { MemoryLag = -1 },
    };

    // A climb that runs into the edge of EGARCH's invertible region has found no maximum, however high it got.
    private static bool IsBetter(Summit found, Summit best, in ParameterLayout layout) =>
        layout.Equation.IsLogarithmic && found.Converged != best.Converged ? found.Converged : found.Value > best.Value + 1e-6;
}
