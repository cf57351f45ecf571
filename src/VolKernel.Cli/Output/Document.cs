namespace VolKernel.Cli;

/// <summary>A part of a <see cref="Document"/>.</summary>
internal abstract record Block;

internal sealed record Heading(string Text) : Block;

internal sealed record Paragraph(string Text, bool IsPoint = false) : Block;

/// <summary>A table whose first row is its header. The first column is aligned left and the others right.</summary>
internal sealed record Grid(string[][] Rows) : Block;

/// <summary>Lines that the library has laid out already.</summary>
internal sealed record Verbatim(string Text) : Block;

/// <summary>A result in words and tables. It is composed once, and shown both on the terminal and in the report.</summary>
internal sealed class Document
{
    private const int Width = 100;

    private readonly List<Block> _blocks = [];

    public IReadOnlyList<Block> Blocks => _blocks;

    public Document Heading(string text) => Add(new Heading(text));

    public Document Paragraph(string text) => Add(new Paragraph(text));

    /// <summary>An item of a list.</summary>
    public Document Point(string text) => Add(new Paragraph(text, IsPoint: true));

    public Document Grid(string[] header, IEnumerable<string[]> rows) => Add(new Grid([header, .. rows]));

    public Document Verbatim(object result) => Add(new Verbatim(result.ToString()!));

    public void WriteTo(TextWriter writer)
    {
        Block? previous = null;
        foreach (Block block in _blocks)
        {
            if (previous is not (null or Cli.Heading) && !(previous is Paragraph { IsPoint: true } && block is Paragraph { IsPoint: true }))
                writer.WriteLine();
            writer.WriteLine(SafeText.ForTerminal(block switch
            {
                Heading heading => $"{heading.Text}\n{new string('-', Math.Min(heading.Text.Length, Width))}",
                Paragraph { IsPoint: true } point => "- " + Wrap(point.Text, "  "),
                Paragraph paragraph => Wrap(paragraph.Text, ""),
                Grid grid => Align(grid.Rows),
                _ => ((Verbatim)block).Text,
            }));
            previous = block;
        }
    }

    private static string Wrap(string text, string indent)
    {
        var lines = new List<string>();
        int room = Width - indent.Length;
        while (text.Length > room && text.LastIndexOf(' ', room) is > 0 and int space)
        {
            lines.Add(text[..space]);
            text = text[(space + 1)..];
        }

        lines.Add(text);
        return string.Join("\n" + indent, lines);
    }

    private static string Align(string[][] rows)
    {
        int[] widths = new int[rows[0].Length];
        foreach (string[] row in rows)
        {
            for (int i = 0; i < row.Length; i++)
                widths[i] = Math.Max(widths[i], row[i].Length);
        }

        return string.Join('\n', rows.Select(row =>
            string.Join("  ", row.Select((cell, i) => i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]))).TrimEnd()));
    }

    private Document Add(Block block)
    {
        _blocks.Add(block);
        return this;
    }
}
