namespace VolKernel.Cli;

/// <summary>Picks the points of a long series that a plot can show, so that the page stays small and no spike is lost.</summary>
internal static class Thinning
{
    /// <summary>About one for each pixel across a plot.</summary>
    public const int Buckets = 1000;

    /// <summary>The index of the lowest and of the highest value in each bucket, in order. NaN marks a point to leave out.</summary>
    public static List<int> Extremes(int count, Func<int, double> value)
    {
        var kept = new List<int>();
        for (long bucket = 0; bucket < Buckets; bucket++)
        {
            int low = -1, high = -1;
            double lowest = double.PositiveInfinity, highest = double.NegativeInfinity;
            for (int i = (int)(bucket * count / Buckets); i < (bucket + 1) * count / Buckets; i++)
            {
                double y = value(i);
                (low, lowest) = y < lowest ? (i, y) : (low, lowest);
                (high, highest) = y > highest ? (i, y) : (high, highest);
            }

            kept.AddRange(((int[])[low, high]).Where(i => i >= 0).Distinct().Order());
        }

        return kept;
    }

    /// <summary>Ranks for a Q–Q plot: every one in the far tails, and ever fewer towards the middle.</summary>
    public static IEnumerable<int> Ranks(int count)
    {
        const int Whole = 40;
        for (int rank = 0; rank < count; rank += 1 + (Math.Min(rank, count - 1 - rank) / Whole))
            yield return rank;
    }
}
