namespace VolKernel.Cli;

/// <summary>Keeps the peak memory of a long series near what one stage of the work needs.</summary>
internal static class LongSeries
{
    public static bool IsLong(int values) => values > 2_000_000;

    /// <summary>Returns a finished stage's arrays to the system. Left alone, the collector lets those of several stages pile up.</summary>
    public static void EndStage(int values)
    {
        if (IsLong(values))
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
