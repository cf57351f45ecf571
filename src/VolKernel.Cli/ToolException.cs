namespace VolKernel.Cli;

/// <summary>Bad input or usage. The message is all the user sees, so it names the cause, the place and the remedy.</summary>
internal sealed class ToolException(string message) : Exception(message);
