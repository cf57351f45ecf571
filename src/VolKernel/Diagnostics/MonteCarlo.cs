using System.Runtime.ExceptionServices;

namespace VolKernel;

/// <summary>Runs the replications of a simulation, with results and errors that do not depend on the number of threads.</summary>
internal static class MonteCarlo
{
    /// <summary>The results in order. If replications throw, the exception of the first of them is thrown as it is.</summary>
    public static T[] Run<T>(int count, int? maxThreads, Func<int, T> replication, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        Guard.InRange(maxThreads ?? 1, 1, int.MaxValue, "MaxThreads");
        var results = new T[count];
        var errors = new ExceptionDispatchInfo?[count];
        var gate = new Lock();
        int done = 0;
        var options = new ParallelOptions { MaxDegreeOfParallelism = maxThreads ?? Environment.ProcessorCount, CancellationToken = cancellationToken };
        Parallel.For(0, count, options, (i, loop) =>
        {
            try
            {
                results[i] = replication(i);
                lock (gate)
                    progress?.Report((double)++done / count);
            }
            catch (Exception error)
            {
                errors[i] = ExceptionDispatchInfo.Capture(error);
                loop.Break();
            }
        });
        Array.Find(errors, error => error is not null)?.Throw();
        return results;
    }
}
