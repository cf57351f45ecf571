namespace VolKernel.Cli;

/// <summary>Bad input or usage. The message is all the user sees, so it names the cause, the place and the remedy.</summary>
internal sealed class ToolException(string message) : Exception(message)
{
    /// <summary>An exception's message, without the name of the library's parameter that .NET appends.</summary>
    public static string Words(Exception error)
    {
        string message = error.Message;
        for (Exception? cause = error; cause is not null; cause = cause.InnerException)
        {
            if (cause is ArgumentException { ParamName: { } name })
                message = message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal);
        }

        return message;
    }
}
