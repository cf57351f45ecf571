namespace VolKernel.Cli;

/// <summary>Tells price levels from returns.</summary>
internal static class PriceLevels
{
    private const int Inspected = 100_000;
    private const int FewestValues = 10;
    private const double LargeMove = 0.1;

    /// <summary>
    /// Prices are positive but for the odd bad tick. Beyond that they either have a price's name, or wander: they move by under 10% in
    /// most steps, and cross their median about √n times where returns cross it n/2 times.
    /// </summary>
    public static bool Resemble(ReadOnlySpan<double> values, Column column)
    {
        int n = values.Length, nonPositive = 0;
        foreach (double value in values)
            nonPositive += value > 0 ? 0 : 1;
        if (nonPositive > Math.Max(n / 100, Math.Min(n / FewestValues, 2)))
            return false;
        if (column.Labels.Any(ColumnNames.IsPrice))
            return true;
        if (n < FewestValues)
            return false;

        values = values[..Math.Min(n, Inspected)];
        n = values.Length;
        double[] sorted = values.ToArray();
        Array.Sort(sorted);
        double median = sorted[n / 2];
        int crossings = 0, largeMoves = 0, side = 0;
        for (int i = 0; i < n; i++)
        {
            int now = values[i].CompareTo(median);
            crossings += now * side < 0 ? 1 : 0;
            side = now == 0 ? side : now;
            largeMoves += i > 0 && Math.Abs(values[i] - values[i - 1]) > LargeMove * values[i - 1] ? 1 : 0;
        }

        return side != 0 && 2 * largeMoves < n && crossings <= Math.Min(n / 4.0, Math.Max(n / 20.0, 2.5 * Math.Sqrt(n)));
    }
}
