namespace VolKernel.Cli;

/// <summary>Collects the dates, and settles the order of day and month once every row has been seen.</summary>
internal sealed class DateColumn
{
    private const int Slots = 32;

    private readonly NumericDateForm? _form;
    private readonly DateParts? _parts;
    private readonly Column? _time;
    private readonly int _clockDigits;
    private readonly DateOrder? _order;

    // Year, month, day and time in one number that sorts as they do; negative while month and day may be swapped.
    private readonly Chunks<long> _packed = new();
    private readonly Chunks<short> _offsets = new();
    private WrittenDate _date;
    private (int Line, string Text)? _firstOpen, _needsDayFirst, _needsMonthFirst;

    private DateColumn(Column column, NumericDateForm? form, Layout layout, InputOptions options, DateParts? parts = null)
    {
        (Column, _form, _parts, _order) = (column, form, parts, parts is null ? options.DateOrder : DateOrder.Ymd);
        Column? next = layout.Columns.ElementAtOrDefault(column.Index + 1);
        _clockDigits = next is null ? 0 : NumericDates.ClockDigits(next);
        _time = next?.Kind == CellKind.Time || _clockDigits > 0 ? next : null;
    }

    public Column Column { get; }

    /// <summary>The column that dates the rows, if there is one.</summary>
    public static DateColumn? Find(Layout layout, InputOptions options, Messages messages)
    {
        if (options.DateColumn is { } name)
        {
            Column named = layout.Find(name, "--date-column");
            return new(named, named.Kind == CellKind.Number ? NumericDates.Detect(named.Sample, "date") : null, layout, options);
        }

        Column[] dated = [.. layout.Columns.Where(column => column.Kind == CellKind.Date)];
        if (dated.Length > 0)
            return new(dated.FirstOrDefault(column => ColumnNames.IsDate(column.Name)) ?? dated[0], null, layout, options);

        if (DateParts.Find(layout) is { } spread)
            return new(spread.Year, null, layout, options, spread);

        // A year beside a week or a day is only part of a date.
        Column[] numeric = [.. layout.Columns.Where(column => column.Kind == CellKind.Number)];
        Column[] parts = [.. numeric.Where(column => ColumnNames.IsDate(column.Name))];
        if (parts is [var days, _, ..] && NumericDates.Detect(days.Sample, days.Name) == NumericDateForm.YearMonthDay)
            parts = [days];
        if (numeric.Length > 1 && parts.Length <= 1 && (parts.FirstOrDefault() ?? numeric[0]) is var candidate
            && NumericDates.Detect(candidate.Sample, candidate.Name) is { } form)
        {
            return new(candidate, form, layout, options);
        }

        if (!options.IgnoreDates && layout.Columns.FirstOrDefault(LooksDated) is { } unread)
        {
            messages.Warn(
                $"Column {unread} has dates in a form that is not understood, such as {SafeText.Quote(unread.Sample[0])}, so the rows are " +
                "taken to be oldest first. --date-order may help; --ignore-dates accepts the file's order.");
        }
        else if (!options.IgnoreDates && numeric.Length > 1 && Array.Find(parts, Falls) is { } falling)
        {
            messages.Warn(
                $"Column {falling} falls from {SafeText.Quote(falling.Sample[0])} on, but is not in a known form of date, so the rows are taken to be " +
                "oldest first. If they are newest first the fit is wrong: reverse them. --ignore-dates accepts the file's order.");
        }

        return null;
    }

    /// <summary>Reads the row's date without keeping it yet.</summary>
    public bool TryParse(RowSource row)
    {
        ReadOnlySpan<char> cell = _parts is null ? row[Column.Index] : Joined(row);
        if (!(_form is { } form ? NumericDates.TryParse(cell, form, out _date) : DateText.TryParse(cell, _order, out _date)))
            return false;
        if (_time is null)
            return true;
        ReadOnlySpan<char> clock = _clockDigits > 0 ? DateText.WithColons(row[_time.Index].ToString().PadLeft(_clockDigits, '0')) : row[_time.Index];
        if (DateText.TryParseTime(clock, out long time, out int offset))
            _date = _date with { Time = time, OffsetMinutes = offset };
        return true;
    }

    /// <summary>Keeps the date last parsed.</summary>
    public void Keep(RowSource row)
    {
        long packed = (((((long)_date.Year * Slots) + _date.Month) * Slots) + _date.Day) * TimeSpan.TicksPerDay + _date.Time;
        _packed.Add(_date.IsOpen ? -packed : packed);
        _offsets.Add((short)_date.OffsetMinutes);
        if (!_date.IsOpen)
            return;
        _firstOpen ??= Sight(row);
        if (!_date.IsValid)
            _needsDayFirst ??= Sight(row);
        else if (!_date.Swapped.IsValid)
            _needsMonthFirst ??= Sight(row);
    }

    /// <summary>Each row's time as written, in ticks, and its offset from UTC in minutes.</summary>
    public (long[] Ticks, short[] Offsets) Finish(Messages messages)
    {
        long[] dates = _packed.Drain();
        bool dayFirst = IsDayFirst(dates, messages);
        for (int i = 0; i < dates.Length; i++)
            dates[i] = Ticks(dates[i], dayFirst);
        return (dates, _offsets.Drain());
    }

    private static bool LooksDated(Column column) => column is { Kind: CellKind.Text, Sample.Length: > 0 }
        && (ColumnNames.IsDate(column.Name) || column.Sample.All(cell => cell.Count(c => c is '/' or '-' or '.') == 2 && char.IsAsciiDigit(cell[0])));

    private static bool Falls(Column column)
    {
        double[] values = Array.ConvertAll(column.Sample, cell => NumberText.TryParse(cell, out double value, out _) ? value : double.NaN);
        return values.Length > 2 && values.Skip(1).Where((value, i) => value < values[i]).Count() > 0.7 * (values.Length - 1);
    }

    private static long Ticks(long packed, bool dayFirst)
    {
        (long days, long time) = Math.DivRem(Math.Abs(packed), TimeSpan.TicksPerDay);
        (int year, int month, int day) = ((int)(days / Slots / Slots), (int)(days / Slots % Slots), (int)(days % Slots));
        return (packed < 0 && dayFirst ? new DateTime(year, day, month) : new DateTime(year, month, day)).Ticks + time;
    }

    /// <summary>Whether the dates rise and whether they fall somewhere, and their longest step, under one reading.</summary>
    private static (bool Rises, bool Falls, long LongestStep) Course(long[] dates, bool dayFirst)
    {
        (bool rises, bool falls, long longest) = (false, false, 0);
        for (int i = 1; i < dates.Length; i++)
        {
            long step = Ticks(dates[i], dayFirst) - Ticks(dates[i - 1], dayFirst);
            (rises, falls, longest) = (rises || step > 0, falls || step < 0, Math.Max(longest, Math.Abs(step)));
        }

        return (rises, falls, longest);
    }

    private string Joined(RowSource row) => _parts!.Join(column => row[column.Index].ToString());

    private (int, string) Sight(RowSource row) => (row.Line, SafeText.Quote(row[Column.Index]));

    private bool IsDayFirst(long[] dates, Messages messages)
    {
        if (_needsDayFirst is { } european && _needsMonthFirst is { } american)
        {
            throw new ToolException(
                $"Line {european.Line} has the day first ({european.Text}) but line {american.Line} the month ({american.Text}). " +
                "Correct one of them, state the order with --date-order, or use --ignore-dates.");
        }

        if (_firstOpen is not { } open || _needsDayFirst is not null || _needsMonthFirst is not null)
            return _needsDayFirst is not null;

        // No day is above 12. One reading may still be the only one in time order, or both may order the rows alike.
        var (byDay, byMonth) = (Course(dates, dayFirst: true), Course(dates, dayFirst: false));
        bool dayOrders = !(byDay.Rises && byDay.Falls), monthOrders = !(byMonth.Rises && byMonth.Falls);
        if (dayOrders == monthOrders && !(dayOrders && byDay.Rises == byMonth.Rises))
        {
            throw new ToolException(
                $"Line {open.Line}: {open.Text} may have the day or the month first, and no other date tells. Use --date-order dmy or --date-order mdy.");
        }

        bool dayFirst = dayOrders == monthOrders ? byDay.LongestStep < byMonth.LongestStep : dayOrders;
        messages.Note(
            $"Dates such as {open.Text} are read with the {(dayFirst ? "day" : "month")} first, which spaces them best; --date-order overrides that.");
        return dayFirst;
    }
}
