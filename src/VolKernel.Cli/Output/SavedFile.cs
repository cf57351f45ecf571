using System.Text;

namespace VolKernel.Cli;

/// <summary>Reads a file that <c>--save</c> wrote.</summary>
internal static class SavedFile
{
    private const int LongestText = 200_000_000;

    public static T Load<T>(string path, Func<string, T> parse)
    {
        using var reader = new StreamReader(Files.OpenRead(path));
        var text = new StringBuilder();
        char[] buffer = new char[1 << 14];
        while (reader.Read(buffer) is > 0 and int count)
        {
            if (text.Append(buffer, 0, count).Length > LongestText)
                throw new ToolException($"--load: '{path}' is longer than the limit of {LongestText:N0} characters for a saved model.");
            if (buffer.AsSpan(0, count).Contains('\0'))
                throw new ToolException($"--load: '{path}' is not JSON in UTF-8, nor in UTF-16 with a byte-order mark.");
        }

        try
        {
            return parse(text.ToString());
        }
        catch (ArgumentException error)
        {
            throw new ToolException($"--load: cannot use '{path}'. {ToolException.Words(error)}");
        }
    }
}
