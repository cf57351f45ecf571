namespace VolKernel.Benchmarks;

/// <summary>A piece of work and its baseline, each with the number of operations that one call performs.</summary>
internal sealed record Pair(Action Work, Action Baseline, double WorkOperations = 1, double BaselineOperations = 1)
{
    /// <summary>
    /// The median seconds of an operation of each, and the median of their ratio. The two alternate in short rounds, so that a machine whose
    /// speed drifts moves both alike.
    /// </summary>
    public (double Work, double Baseline, double Ratio) Medians(double warmUpSeconds, int rounds, double roundSeconds)
    {
        _ = Time(warmUpSeconds);
        (double Work, double Baseline)[] times = [.. Enumerable.Range(0, rounds).Select(_ => Time(roundSeconds))];
        double Median(Func<(double Work, double Baseline), double> figure) => Robust.Median([.. times.Select(figure)]);
        return (Median(time => time.Work), Median(time => time.Baseline), Median(time => time.Work / time.Baseline));
    }

    private (double Work, double Baseline) Time(double seconds) =>
        (Clock.Seconds(Work, seconds) / WorkOperations, Clock.Seconds(Baseline, seconds) / BaselineOperations);
}
