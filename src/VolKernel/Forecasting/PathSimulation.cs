using System.Collections.Immutable;

namespace VolKernel;

/// <summary>Seeded paths into the future from one moment of a model.</summary>
internal static class PathSimulation
{
    public const int MaxPaths = 10_000_000;

    // About a minute of work.
    private const long MaxSteps = 1_000_000_000;

    /// <summary>A new recursion at the same moment, under a model of the same form.</summary>
    public static ModelState Branch(ModelState origin, SeriesModel model)
    {
        ModelState state = model.CreateState();
        state.CopyFrom(origin);
        return state;
    }

    /// <summary>The mean of σ² over the paths at each step, and its standard error.</summary>
    public static (double Mean, double Error)[] MeanVariances(ModelState origin, int horizon, int paths, int seed, CancellationToken cancellationToken)
    {
        CheckWork(horizon, paths);
        ModelState state = origin.Model.CreateState();
        Random random = Seeds.CreateRandom(seed);

        // Welford's running moments, in units of the first variance so that the squares stay in range.
        var moments = new (double Mean, double Squares)[horizon];
        double unit = origin.Variance;
        for (int path = 1; path <= paths; path++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            state.CopyFrom(origin);
            for (int h = 0; h < horizon; h++)
            {
                if (h > 0)
                    Simulator.Step(state, origin.Model.Noise.Sample(random));
                double ratio = state.Variance / unit, gap = ratio - moments[h].Mean;
                moments[h].Mean += gap / path;
                moments[h].Squares += gap * (ratio - moments[h].Mean);
            }
        }

        return [.. moments.Select(step => (unit * step.Mean, unit * Math.Sqrt(step.Squares / paths / (paths - 1))))];
    }

    /// <summary>The lower tail of the sum of the next values.</summary>
    public static LowerTail TailOfSum(
        ModelState origin, ImmutableArray<double> residuals, int horizon, RiskOptions options, int seed, CancellationToken cancellationToken)
    {
        CheckWork(horizon, options.Paths);
        LowerTail.CheckSize(options.Paths, options.Probability, "paths");

        // A law's draws are clean. Historical ones hold the outliers of the past, which a robust model must go on bounding.
        bool fromLaw = options.Method == RiskMethod.Law;
        ModelState state = (fromLaw ? origin.Model.WithRobust(false) : origin.Model).CreateState();
        Random random = Seeds.CreateRandom(seed);
        var sums = new double[options.Paths];
        foreach (ref double sum in sums.AsSpan())
        {
            cancellationToken.ThrowIfCancellationRequested();
            state.CopyFrom(origin);
            for (int h = 1; h <= horizon; h++)
            {
                sum += Simulator.Step(state, fromLaw ? state.Model.Noise.Sample(random) : residuals[random.Next(residuals.Length)]);
                if (!double.IsFinite(sum))
                    throw Overflow(h);
            }
        }

        return LowerTail.OfSample(sums, options.Probability, "paths");
    }

    public static ArgumentException Overflow(int step) =>
        Guard.Error($"The forecast leaves the range of a double at step {step}: the model is explosive. Use a shorter horizon.", "horizon");

    private static void CheckWork(int horizon, int paths)
    {
        if ((long)horizon * paths > MaxSteps)
            throw Guard.Error($"{paths} paths of {horizon} steps exceed the limit of {MaxSteps} simulated steps; use fewer paths.", nameof(horizon));
    }
}
