namespace VolKernel.Cli;

/// <summary>A way of writing a date as a bare number.</summary>
internal enum NumericDateForm
{
    YearMonthDay,
    YearMonthDayTime,
    YearMonth,
    Year,
    SpreadsheetSerial,
    UnixSeconds,
    UnixMilliseconds,
    UnixMicroseconds,
    UnixNanoseconds,
}

/// <summary>Dates written as bare numbers, which only a whole column can tell from data.</summary>
internal static class NumericDates
{
    /// <summary>The form that fits every cell. A column without a date's name must hold days such as 20240102.</summary>
    public static NumericDateForm? Detect(IReadOnlyList<string> cells, string name)
    {
        NumericDateForm[] forms = ColumnNames.IsDate(name) ? Enum.GetValues<NumericDateForm>() : [NumericDateForm.YearMonthDay];
        foreach (NumericDateForm form in forms)
        {
            if (cells.Count > 0 && cells.All(cell => TryParse(cell, form, out _)))
                return form;
        }

        return null;
    }

    /// <summary>For a column Time that holds hhmm or hhmmss, the number of digits; otherwise zero.</summary>
    public static int ClockDigits(Column column) =>
        ColumnNames.Key(column.Name) == "time" && column.Sample.Length > 0 && column.Sample.All(cell => cell.Length <= 6 && cell.All(char.IsAsciiDigit))
            ? column.Sample.Any(cell => cell.Length > 4) ? 6 : 4
            : 0;

    public static bool TryParse(ReadOnlySpan<char> text, NumericDateForm form, out WrittenDate date)
    {
        date = default;
        if (form == NumericDateForm.YearMonthDayTime)
            return text.Length is 12 or 14 && DateText.TryParse($"{text[..8]} {text[8..]}", null, out date) && IsPlausible(date);
        if (!NumberText.TryParse(text, out double value, out Spelling spelling))
            return false;
        int whole = spelling == Spelling.Whole && value is > 0 and < 1e8 ? (int)value : 0;
        date = form switch
        {
            NumericDateForm.YearMonthDay => new(whole / 10_000, whole / 100 % 100, whole % 100),
            NumericDateForm.YearMonth => new(whole / 100, whole % 100, 1),
            NumericDateForm.Year => new(whole, 1, 1),
            NumericDateForm.SpreadsheetSerial when value is > 10_000 and < 80_000 => From(DateTime.FromOADate(value)),
            NumericDateForm.UnixSeconds when value is > 1e8 and < 1e10 => From(DateTime.UnixEpoch.AddSeconds(value)),
            NumericDateForm.UnixMilliseconds when value is > 1e11 and < 1e13 => From(DateTime.UnixEpoch.AddMilliseconds(value)),
            NumericDateForm.UnixMicroseconds when value is > 1e14 and < 1e16 => From(DateTime.UnixEpoch.AddTicks((long)value * 10)),
            NumericDateForm.UnixNanoseconds when value > 1e17 && long.TryParse(text, out long nanoseconds) =>
                From(DateTime.UnixEpoch.AddTicks(nanoseconds / 100)),
            _ => default,
        };
        return IsPlausible(date);
    }

    private static bool IsPlausible(WrittenDate date) => date.IsValid && date.Year is >= 1600 and <= 2300;

    private static WrittenDate From(DateTime moment) => new(moment.Year, moment.Month, moment.Day, Time: moment.TimeOfDay.Ticks);
}
