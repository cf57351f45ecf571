using BenchmarkDotNet.Running;
using VolKernel.Benchmarks;

if (args is ["peers", .. string[] options])
    return PeerComparison.Run(options);
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
return 0;
