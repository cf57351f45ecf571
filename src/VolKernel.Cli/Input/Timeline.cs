using System.Globalization;

namespace VolKernel.Cli;

/// <summary>The line and the date of each row of a table, and the order of the rows in time.</summary>
internal sealed class Timeline
{
    private readonly int[] _lines;
    private readonly long[]? _ticks;

    // Null when every row has the same offset from UTC, which then does not affect their order.
    private readonly short[]? _offsets;
    private readonly string _format = "yyyy-MM-dd";

    public Timeline(int[] lines, long[]? ticks = null, short[]? offsets = null)
    {
        (_lines, _ticks, _offsets) = (lines, ticks, offsets is [var first, ..] && offsets.AsSpan().ContainsAnyExcept(first) ? offsets : null);
        if (ticks is not null && Array.Exists(ticks, tick => tick % TimeSpan.TicksPerDay != ticks[0] % TimeSpan.TicksPerDay))
            _format = "yyyy-MM-dd HH:mm:ss.FFFFFFF";
    }

    public bool HasDates => _ticks is not null;

    public int Line(int row) => _lines[row];

    public DateTime? Date(int row) => _ticks is null ? null : new DateTime(_ticks[row]);

    /// <summary>The date in ISO form, with the time if times differ in the file.</summary>
    public string? DateText(int row) => Date(row)?.ToString(_format, CultureInfo.InvariantCulture);

    /// <summary>The rows to use, oldest first.</summary>
    public int[] Order(InputOptions options, Messages messages)
    {
        int[] rows = [.. Enumerable.Range(0, _lines.Length)];
        if (_ticks is null)
            return rows;

        int rises = 0, falls = 0;
        for (int row = 1; row < rows.Length; row++)
        {
            long step = Instant(row) - Instant(row - 1);
            (rises, falls) = (rises + (step > 0 ? 1 : 0), falls + (step < 0 ? 1 : 0));
        }

        bool newestFirst = falls > rises;
        if (newestFirst)
            Array.Reverse(rows);
        if (rises > 0 && falls > 0)
        {
            rows = options.Sort ? [.. rows.OrderBy(Instant)] : throw OutOfOrder(newestFirst);
            messages.Note("The rows have been sorted by date.");
        }
        else if (newestFirst)
        {
            messages.Note("The rows are newest first; they have been put in time order.");
        }

        return options.Repeated == RepeatedDates.All ? rows : WithoutRepeats(rows, options.Repeated, messages);
    }

    private long Instant(int row) => _ticks![row] - ((_offsets?[row] ?? 0) * TimeSpan.TicksPerMinute);

    private ToolException OutOfOrder(bool newestFirst)
    {
        int row = 1;
        while (Math.Sign(Instant(row) - Instant(row - 1)) != (newestFirst ? 1 : -1))
            row++;
        return new(
            $"Line {Line(row)}: the date {DateText(row)} is out of order after {DateText(row - 1)} on line {Line(row - 1)}. " +
            "Use --sort to order the rows by date, or --ignore-dates to keep the file's order.");
    }

    private int[] WithoutRepeats(int[] rows, RepeatedDates? keep, Messages messages)
    {
        int kept = 0;
        foreach (int row in rows)
        {
            if (kept == 0 || Instant(row) != Instant(rows[kept - 1]))
            {
                rows[kept++] = row;
            }
            else if (keep is null)
            {
                (int earlier, int later) = (Math.Min(row, rows[kept - 1]), Math.Max(row, rows[kept - 1]));
                throw new ToolException(
                    $"Line {Line(later)}: the date {DateText(later)} repeats that of line {Line(earlier)}. " +
                    "Use --repeated first, --repeated last or --repeated all to say which of such rows to keep.");
            }
            else if (keep == RepeatedDates.Last)
            {
                rows[kept - 1] = row;
            }
        }

        if (kept < rows.Length)
            messages.Note($"Dropped {Messages.Count(rows.Length - kept, "row")} with a repeated date.");
        Array.Resize(ref rows, kept);
        return rows;
    }
}
