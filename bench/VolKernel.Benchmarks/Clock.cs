using System.Diagnostics;

namespace VolKernel.Benchmarks;

/// <summary>Timing for the comparisons that alternate their two sides, which BenchmarkDotNet does not do.</summary>
internal static class Clock
{
    /// <summary>The seconds that one call takes, over as many calls as fill a span of time.</summary>
    public static double Seconds(Action work, double atLeast)
    {
        long start = Stopwatch.GetTimestamp(), calls = 0;
        for (; Stopwatch.GetElapsedTime(start).TotalSeconds < atLeast; calls++)
            work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds / calls;
    }

    /// <summary>A time in a fitting unit, to three digits.</summary>
    public static string Show(double seconds)
    {
        (double unit, string name) = seconds < 1e-6 ? (1e-9, "ns") : seconds < 1e-3 ? (1e-6, "µs") : seconds < 1 ? (1e-3, "ms") : (1, "s");
        return $"{seconds / unit:G3} {name}";
    }
}
