namespace VolKernel.Cli;

/// <summary>A series ready to fit, oldest first, that knows where in the file each value came from.</summary>
/// <param name="Name">The column's name.</param>
/// <param name="Values">The values, after any conversion.</param>
/// <param name="Rows">For each value, its row in <paramref name="Timeline"/>; a difference has its later row.</param>
/// <param name="Timeline">The lines and dates of the file's rows.</param>
internal sealed record DataSeries(string Name, double[] Values, int[] Rows, Timeline Timeline)
{
    /// <summary>The number of rows left out for want of a value.</summary>
    public int DroppedRows { get; init; }

    /// <summary>Whether the values are 100 × the log differences of the column.</summary>
    public bool FromPrices { get; init; }

    /// <summary>The lag of the plain difference taken; zero for none.</summary>
    public int Difference { get; init; }

    public bool HasDates => Timeline.HasDates;

    public int Line(int index) => Timeline.Line(Rows[index]);

    public DateTime? Date(int index) => Timeline.Date(Rows[index]);

    public string? DateText(int index) => Timeline.DateText(Rows[index]);

    /// <summary>The date, or else the line.</summary>
    public string Place(int index) => DateText(index) ?? $"line {Line(index)}";

    /// <summary>100 × the log differences. Every value must be positive.</summary>
    public DataSeries ToReturns()
    {
        int bad = Array.FindIndex(Values, price => price <= 0);
        if (bad >= 0)
        {
            throw new ToolException(
                $"Line {Line(bad)}: the price {Values[bad]} in column {SafeText.Quote(Name)} is not positive, so it has no log return. " +
                "Use --drop-nonpositive to leave such rows out, --difference 1 for plain changes, or --no-prices for the column as it is.");
        }

        return Combine(1, LogReturn) with { FromPrices = true };
    }

    public DataSeries Differenced(int lag) => Combine(lag, (before, after) => after - before) with { Difference = lag };

    /// <summary>The ratio is the more exact, unless it overflows.</summary>
    private static double LogReturn(double before, double after) =>
        100 * (double.IsNormal(after / before) ? Math.Log(after / before) : Math.Log(after) - Math.Log(before));

    private DataSeries Combine(int lag, Func<double, double, double> change)
    {
        if (lag >= Values.Length)
            throw new ToolException($"Column {SafeText.Quote(Name)} has {Messages.Count(Values.Length, "value")}, too few for a difference at lag {lag}.");
        double[] changes = new double[Values.Length - lag];
        for (int i = 0; i < changes.Length; i++)
        {
            changes[i] = change(Values[i], Values[i + lag]);
            if (!double.IsFinite(changes[i]))
                throw new ToolException($"Line {Line(i + lag)}: the difference in column {SafeText.Quote(Name)} is too large to represent.");
        }

        return this with { Values = changes, Rows = Rows[lag..] };
    }
}
