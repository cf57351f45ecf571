namespace VolKernel.Cli;

/// <summary>One column as read: NaN where a row has no value, and the error that makes it unusable, if any.</summary>
internal sealed record TableColumn(Column Column, double[] Values, string? Error);

/// <summary>The chosen columns of a file, with its rows in time order.</summary>
/// <param name="Columns">The columns, in the order asked for.</param>
/// <param name="Timeline">Each row's line and date.</param>
/// <param name="Order">The rows to use, oldest first.</param>
internal sealed record Table(TableColumn[] Columns, Timeline Timeline, int[] Order)
{
    private const int SampleRows = 1000;

    /// <summary>Reads a table.</summary>
    /// <param name="stream">The file's bytes.</param>
    /// <param name="options">What the user has said about it.</param>
    /// <param name="choose">Picks the columns, given the layout and the columns that may hold a series.</param>
    /// <param name="independent">Whether an error in one column leaves the others usable.</param>
    /// <param name="messages">Where notices go.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static Table Read(
        Stream stream, InputOptions options, Func<Layout, Column[], Column[]> choose, bool independent, Messages messages, CancellationToken cancellation)
    {
        using RowSource rows = InputFile.Open(stream, options, messages);
        List<SampleRow> sample = rows.Take(SampleRows);
        var layout = new Layout(sample, rows.Delimiter, options);
        DateColumn? dates = DateColumn.Find(layout, options, messages);
        NumberColumn[] columns = [.. choose(layout, Candidates(layout, dates)).Select(column => new NumberColumn(column, options))];
        if (Array.Find(columns, column => column.Column.Kind is CellKind.Date or CellKind.Time) is { } dated)
            throw new ToolException($"Column {dated.Column} holds dates or times, not a series.");

        bool usesDates = dates is not null && !options.IgnoreDates;
        var scanner = new TableScanner(layout, columns, dates, usesDates, stopsAtError: !independent);
        using (var first = new SampleRows(sample, layout.FirstDataRow))
            scanner.Scan(first, cancellation);
        scanner.Scan(rows, cancellation);

        int[] lines = scanner.Finish(messages);
        TableColumn[] read = [.. columns.Select(column => new TableColumn(column.Column, column.Finish(layout, messages), column.Error))];
        if (!independent && Array.Find(read, column => column.Error is not null) is { Error: { } error })
            throw new ToolException(error);

        (long[]? ticks, short[]? offsets) = usesDates ? dates!.Finish(messages) : default;
        var timeline = new Timeline(lines, ticks, offsets);
        LongSeries.EndStage(lines.Length);
        return new(read, timeline, timeline.Order(options, messages));
    }

    /// <summary>The numeric columns and the named ones that start empty, without dates and row numbers.</summary>
    private static Column[] Candidates(Layout layout, DateColumn? dates)
    {
        Column[] numeric =
        [
            .. layout.Columns.Where(column => column.Index != dates?.Column.Index)
                .Where(column => column.Kind == CellKind.Number || (column.Kind == CellKind.Missing && column.Labels.Length > 0)),
        ];
        Column[] series = [.. numeric.Where(column => !column.IsCounter && !ColumnNames.IsDate(column.Name))];
        return series.Length > 0 ? series : numeric;
    }
}
