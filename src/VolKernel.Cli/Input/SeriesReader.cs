namespace VolKernel.Cli;

/// <summary>One column of a file read with all the others: its series, or why there is none.</summary>
internal sealed record SeriesSlot(string Name, DataSeries? Series, string? Error);

/// <summary>Reads the series that a command works on.</summary>
internal sealed class SeriesReader(InputOptions options, Messages messages, CancellationToken cancellation = default)
{
    /// <summary>The column named, or else the obvious one.</summary>
    /// <param name="stream">The file's bytes.</param>
    /// <param name="convertsPrices">Whether a column that looks like prices is converted; otherwise it draws a warning.</param>
    public DataSeries ReadOne(Stream stream, bool convertsPrices = false)
    {
        Table table = Table.Read(stream, options, (layout, candidates) => [Choose(layout, candidates)], independent: false, messages, cancellation);
        TableColumn column = table.Columns[0];
        DataSeries series = Extract(table, column, RowsWithValues(table, [column]));
        NoteDropped(series.DroppedRows);

        bool unstated = LooksLikeUnstatedPrices(series, column);
        if (unstated && convertsPrices)
            messages.Note($"Column {column.Column} looks like price levels, so its returns are used (100 x log differences); --no-prices keeps it as it is.");
        else if (unstated)
            WarnOfPrices([column.Column]);
        return CheckHalts(Convert(series, options.Prices ?? (unstated && convertsPrices)));
    }

    /// <summary>Every numeric column, each with the rows where it has a value.</summary>
    public SeriesSlot[] ReadAll(Stream stream)
    {
        Table table = Table.Read(stream, options, (layout, candidates) => NonEmpty(layout, candidates), independent: true, messages, cancellation);
        var priced = new List<Column>();
        long dropped = 0;
        SeriesSlot[] slots = Array.ConvertAll(table.Columns, column =>
        {
            try
            {
                DataSeries series = Extract(table, column, RowsWithValues(table, [column]));
                if (LooksLikeUnstatedPrices(series, column))
                    priced.Add(column.Column);
                var slot = new SeriesSlot(series.Name, CheckHalts(Convert(series, options.Prices == true)), null);
                dropped += series.DroppedRows;
                return slot;
            }
            catch (ToolException error)
            {
                return new SeriesSlot(column.Column.Name, null, error.Message);
            }
        });

        if (dropped > 0)
            messages.Note($"Dropped {Messages.Count(dropped, "cell")} without a value; each column keeps its own rows.");
        if (priced.Count > 0)
            WarnOfPrices(priced);
        return slots;
    }

    /// <summary>
    /// The response, the predictors named (or else every other numeric column) and any weights, on the rows where all have a value.
    /// Weights are never converted or differenced.
    /// </summary>
    public DataSeries[] ReadJoint(Stream stream, string response, IReadOnlyList<string> predictors, string? weights = null)
    {
        // Rows of a regression need no order, and may share a date, unless they are differenced.
        bool ordered = options.Prices == true || options.Difference > 0 || options.Repeated is not null;
        Table table = Table.Read(stream, options with { IgnoreDates = options.IgnoreDates || !ordered }, Pick, independent: false, messages, cancellation);
        int[] rows = RowsWithValues(table, table.Columns);
        DataSeries[] all = Array.ConvertAll(table.Columns, column => Extract(table, column, rows));
        NoteDropped(all[0].DroppedRows);
        if (LooksLikeUnstatedPrices(all[0], table.Columns[0]) && table.Columns[0].Column.Labels.Any(ColumnNames.IsPrice))
            WarnOfPrices([table.Columns[0].Column]);
        DataSeries[] converted = Array.ConvertAll(weights is null ? all : all[..^1], series => Convert(series, options.Prices == true));
        return weights is null ? converted : [.. converted, converted[0] with { Name = all[^1].Name, Values = all[^1].Values[^converted[0].Values.Length..] }];

        Column[] Pick(Layout layout, Column[] candidates)
        {
            Column target = layout.Find(response, "--response");
            Column[] weighting = weights is null ? [] : [layout.Find(weights, "--weights")];
            Column[] others = predictors.Count > 0
                ? [.. predictors.Select(name => layout.Find(name, "--predictors"))]
                : [.. candidates.Where(column => column.Index != target.Index && column.Kind == CellKind.Number).Except(weighting)];
            Column[] unused = [.. layout.Columns.Where(column => column.Kind != CellKind.Missing).Except([target, .. others, .. weighting])];
            if (predictors.Count == 0 && unused.Length > 0)
                messages.Note($"Not used as predictors: {Layout.List(unused)}. --predictors names the columns to use.");
            if (others.CountBy(column => column).FirstOrDefault(uses => uses.Value > 1).Key is { } twice)
                throw new ToolException($"--predictors names column {twice} twice.");
            return others.Contains(target)
                ? throw new ToolException($"Column {target} is both the response and a predictor.")
                : [target, .. others, .. weighting];
        }
    }

    private static Column[] NonEmpty(Layout layout, Column[] candidates) => candidates.Length > 0
        ? candidates
        : throw new ToolException($"No column holds numbers. The columns are {Layout.List(layout.Columns)}; --delimiter or --missing may help.");

    private static DataSeries Extract(Table table, TableColumn column, int[] rows)
    {
        if (column.Error is not null || rows.Length == 0)
        {
            throw new ToolException(
                column.Error ?? $"No row has a value in column {column.Column}{(table.Columns.Length > 1 ? " and in every column it needs" : "")}.");
        }

        return new(column.Column.Name, Array.ConvertAll(rows, row => column.Values[row]), rows, table.Timeline)
        {
            DroppedRows = table.Order.Length - rows.Length,
        };
    }

    private Column Choose(Layout layout, Column[] candidates)
    {
        if (options.Column is { } name)
            return layout.Find(name, "--column");

        Column[] filled = [.. NonEmpty(layout, candidates).Where(column => column.Kind == CellKind.Number)];
        candidates = filled.Length > 0 ? filled : candidates;
        Column[] adjusted = [.. candidates.Where(column => column.Labels.Any(ColumnNames.IsAdjustedClose))];
        Column[] closes = [.. candidates.Where(column => column.Labels.Any(ColumnNames.IsClose))];
        if (closes.Length > 1)
        {
            closes = [.. closes.Where(
                column => column.Labels.Any(label => ColumnNames.IsClose(label) && label.Contains("clos", StringComparison.OrdinalIgnoreCase)))];
        }

        (Column chosen, string why) = (candidates, adjusted, closes) switch
        {
            ([var only], _, _) => (only, "the only numeric one"),
            (_, [var only], _) => (only, "the adjusted close; --column picks another"),
            (_, [], [var only]) => (only, "the close; --column picks another"),
            _ => throw new ToolException($"Several columns hold numbers: {Layout.List(candidates)}. Pick one with --column."),
        };
        if (layout.Width > 1 || layout.FirstDataRow > 1)
            messages.Note($"Using column {chosen}, {why}.");
        return chosen;
    }

    private int[] RowsWithValues(Table table, TableColumn[] columns)
    {
        double floor = options.DropNonPositive ? 0 : double.NegativeInfinity;
        bool HasValues(int row)
        {
            foreach (TableColumn column in columns)
            {
                if (!(column.Values[row] > floor))
                    return false;
            }

            return true;
        }

        return Array.TrueForAll(table.Order, HasValues) ? table.Order : [.. table.Order.Where(HasValues)];
    }

    private bool LooksLikeUnstatedPrices(DataSeries series, TableColumn column) =>
        options is { Prices: null, Difference: 0 } && PriceLevels.Resemble(series.Values, column.Column);

    private void WarnOfPrices(List<Column> columns) => messages.Warn(
        $"{(columns.Count == 1 ? "Column" : "Each of")} {Layout.List(columns)} looks like price levels, not returns. " +
        "Use --prices to take returns, or --no-prices if the levels are meant.");

    private void NoteDropped(int rows)
    {
        if (rows > 0)
            messages.Note($"Dropped {Messages.Count(rows, "row")} without a {(options.DropNonPositive ? "positive " : "")}value.");
    }

    private DataSeries CheckHalts(DataSeries series)
    {
        if (!options.DropHalts)
        {
            if (series.HaltWarning() is { } warning)
                messages.Warn(warning);
            return series;
        }

        DataSeries moving = series.WithoutHalts();
        if (series.Values.Length - moving.Values.Length is > 0 and int rows)
            messages.Note($"Dropped {Messages.Count(rows, "row")} in which column {SafeText.Quote(series.Name)} stands still.");
        return moving;
    }

    private DataSeries Convert(DataSeries series, bool prices)
    {
        series = prices ? series.ToReturns() : series;
        return options.Difference > 0 ? series.Differenced(options.Difference) : series;
    }
}
