using BenchmarkDotNet.Running;
using VolKernel.Benchmarks;

if (args is ["peers", .. string[] options])
    return PeerComparison.Run(options);
if (args is ["targets", .. string[] names])
    return Targets.Run(names);
if (args is ["bounds"])
    return Bounds.Print();
BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
return 0;
