namespace VolKernel.Cli;

/// <summary>Bad input or usage. The message is all the user sees, so it names the cause, the place and the remedy.</summary>
internal sealed class ToolException(string message) : Exception(message)
{
    /// <summary>An exception's message, without the name of the library's parameter that .NET appends.</summary>
    public static string Words(Exception error) =>
        error is ArgumentException { ParamName: { } name } ? error.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal) : error.Message;
}
