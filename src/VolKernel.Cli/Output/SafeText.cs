using System.Globalization;

namespace VolKernel.Cli;

/// <summary>Keeps text from the user's file from acting as anything but text.</summary>
internal static class SafeText
{
    private const int QuotedLength = 60;

    /// <summary>Replaces what could drive a terminal or reorder a line: control and direction characters other than a line feed.</summary>
    public static string ForTerminal(string text)
    {
        text = text.Replace("\r\n", "\n", StringComparison.Ordinal);
        return text.Any(IsUnsafe) ? string.Concat(text.Select(c => IsUnsafe(c) ? '?' : c)) : text;
    }

    /// <summary>A cell or a name in quotes, on one line and short enough for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) =>
        $"'{text[..Math.Min(text.Length, QuotedLength)].ToString().ReplaceLineEndings(" ")}{(text.Length > QuotedLength ? "..." : "")}'";

    /// <summary>A CSV cell that a spreadsheet will not run as a formula.</summary>
    public static string ForCsv(string text)
    {
        text = ForTerminal(text);
        if (text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..])
            text = "'" + text;
        return text.AsSpan().ContainsAny(",;\"\n") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }

    private static bool IsUnsafe(char c) => c != '\n' && char.GetUnicodeCategory(c)
        is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
}
