using System.Diagnostics;

namespace VolKernel.Benchmarks;

/// <summary>The speed targets that have no peer, each as the time of a benchmark over that of its baseline.</summary>
internal static class Targets
{
    private const int Rounds = 15;
    private const double RoundSeconds = 0.1, WarmUpSeconds = 1.5;

    private static readonly (string Name, string Work, string Baseline, double? Most, Func<Pair> Create)[] All =
    [
        ("indicators", "indicator sum, 10⁷ values", "`TensorPrimitives.Sum`, same bytes", 1.25,
            () => With(new IndicatorSumBenchmarks(), b => b.Setup(), b => new(() => b.IndicatorSum(), () => b.TensorSum()))),
        ("distance", "K_n, n = 10⁴, p = 3", "plain scalar K_n", 0.25,
            () => With(new ArchBenchmarks(), b => b.CheckThatBothAgree(), b => new(() => b.Distance(), () => b.ScalarDistance()))),
        ("md", "whole MD fit", "plain scalar K_n", 25,
            () => With(new ArchBenchmarks(), null, b => new(() => b.MinimumDistanceFit(), () => b.ScalarDistance()))),
        ("derivatives", "GARCH value, gradient and Hessian", "plain scalar value", null,
            () => With(new LikelihoodBenchmarks(), null, b => new(() => b.ValueGradientHessian(), () => b.ScalarValue(), LikelihoodBenchmarks.Evaluations))),
        ("robust", "robust GARCH(1,1) fit", "likelihood fit", 10,
            () => With(new GarchBenchmarks(), null, b => new(() => b.Robust(), () => b.Likelihood()))),
        ("search", "GARCH(1,1) fit of white noise", "of DEM/GBP, as long", null,
            () => With(new GarchBenchmarks(), null, b => new(() => b.WhiteNoise(), () => b.Likelihood()))),
        ("length", "GARCH(1,1) fit of 10⁷ values, per value", "of 10⁵ values", null, Lengths),
        ("sequential", "sequential update, order (1,1)", "Math.NET's 3×3 eigendecomposition", 3,
            () => With(new SequentialBenchmarks(), b => b.Setup(), b => new(() => b.Update(), () => b.MathNetEvd(), SequentialBenchmarks.Length))),
        ("streaming", "streaming GARCH(1,1) update", "bare recursion", 3,
            () => With(new StreamingBenchmarks(), null, b => new(() => b.Update(), () => b.BareRecursion(), StreamingBenchmarks.Count, StreamingBenchmarks.Count))),
        ("threads", "1,000 series on two threads", "on one", 1 / 1.8,
            () => With(new BatchBenchmarks(), null, b => new(() => b.TwoThreads(), () => b.OneThread()))),
        ("cores", "`TensorPrimitives.Exp` on two threads: what the cores allow", "on one", null,
            () => With(new BatchBenchmarks(), null, b => new(() => b.Exponentials(2), () => b.Exponentials(1)))),
        ("backtest", "daily refits on 1,000 days, warm", "cold", 1 / 1.5,
            () => With(new BacktestBenchmarks(), b => b.Setup(), b => new(() => b.Warm(), () => b.Cold()))),
        ("start-up", "`volkernel analyze`, as found on PATH", "`Rscript -e 'library(fGarch)'`", 1,
            () => new(() => Launch("volkernel", "analyze"), () => Launch("Rscript", "-e", "library(fGarch)"))),
    ];

    public static int Run(string[] names)
    {
        if (names.Except(All.Select(target => target.Name)).Any())
        {
            Console.Error.WriteLine($"Usage: targets [NAME...], where a NAME is one of {string.Join(", ", All.Select(target => target.Name))}.");
            return 1;
        }

        Console.WriteLine("| work | time | baseline | its time | ratio | target |\n|---|---|---|---|---|---|");
        foreach ((string name, string work, string baseline, double? most, Func<Pair> create) in All.Where(target => names is [] || names.Contains(target.Name)))
        {
            try
            {
                (double time, double baselineTime, double ratio) = create().Medians(WarmUpSeconds, Rounds, RoundSeconds);
                Console.WriteLine($"| {work} | {Clock.Show(time)} | {baseline} | {Clock.Show(baselineTime)} | {ratio:G3} | {(most is null ? "" : $"≤ {most:G3}")} |");
            }
            catch (System.ComponentModel.Win32Exception error)
            {
                Console.Error.WriteLine($"{name} was not measured: {error.Message}");
            }
        }

        return 0;
    }

    private static Pair With<T>(T benchmarks, Action<T>? setup, Func<T, Pair> pair)
    {
        setup?.Invoke(benchmarks);
        return pair(benchmarks);
    }

    private static Pair Lengths()
    {
        GarchLengthBenchmarks large = new() { Length = 10_000_000 }, small = new() { Length = 100_000 };
        large.Simulate();
        small.Simulate();
        return new(() => large.Likelihood(), () => small.Likelihood(), large.Length, small.Length);
    }

    private static void Launch(string program, params string[] arguments)
    {
        using Process process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true })!;
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        if (process.ExitCode != 0)
            throw new InvalidOperationException($"{program} failed: {process.StandardError.ReadToEnd()}");
    }
}
