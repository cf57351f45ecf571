using System.Runtime.InteropServices;
using System.Text;
using VolKernel.Cli;

using var interruption = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);

var utf8 = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
    Console.OutputEncoding = utf8;
var errors = new StreamWriter(Console.OpenStandardError(), utf8) { AutoFlush = true };
return Tool.Run(args, new(Console.OpenStandardInput(), Console.OpenStandardOutput(), TextWriter.Synchronized(errors), interruption.Token)
{
    InputIsTerminal = !Console.IsInputRedirected,
    ErrorsAreTerminal = !Console.IsErrorRedirected,
});

// The work has a moment to stop by itself. One long fit, or a wait for input, does not look at the token and is cut short.
void Interrupt(PosixSignalContext context)
{
    context.Cancel = true;
    interruption.Cancel();
    Task.Delay(TimeSpan.FromSeconds(2)).ContinueWith(_ => Environment.Exit(ExitCode.Interrupted), TaskScheduler.Default);
}
