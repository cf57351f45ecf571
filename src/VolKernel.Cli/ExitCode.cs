namespace VolKernel.Cli;

internal static class ExitCode
{
    public const int Success = 0;
    public const int BadInput = 1;
    public const int NotConverged = 2;

    /// <summary>What a shell reports for a program ended by Ctrl-C.</summary>
    public const int Interrupted = 130;

    public static int Of(bool converged) => converged ? Success : NotConverged;
}
