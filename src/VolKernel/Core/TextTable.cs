using System.Globalization;

namespace VolKernel;

/// <summary>A plain-text table: the first column is aligned left and the others right.</summary>
internal sealed class TextTable(params string[] header)
{
    private readonly List<string[]> _rows = [header];

    /// <summary>A number in the invariant culture, or a dash for none.</summary>
    public static string Number(double? value, string format = "G6") => value?.ToString(format, CultureInfo.InvariantCulture) ?? "-";

    /// <summary>Adds a row with one cell for each column.</summary>
    public void Add(params string[] cells) => _rows.Add(cells);

    /// <inheritdoc/>
    public override string ToString()
    {
        int[] widths = [.. _rows[0].Select((_, column) => _rows.Max(row => row[column].Length))];
        return string.Join(
            Environment.NewLine,
            _rows.Select(row => string.Join("  ", row.Select((cell, i) => i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i])))));
    }
}
