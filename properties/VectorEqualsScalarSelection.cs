namespace VolKernel.Properties;

public sealed class VectorEqualsScalarSelection
{
    [SeededProperty(300)]
    public void Selection_equals_sorting_at_every_width_for_ties_and_patterned_orders(Seed seed)
    {
        Random random = seed.CreateRandom();
        int length = random.Next(1, random.Next(20) == 0 ? 20_000 : random.Next(2) == 0 ? 700 : 60), offset = random.Next(8);
        int period = random.Next(1, 40);
        Func<int, double>[] patterns =
        [
            _ => random.NextDouble() - 0.5,
            _ => random.Next(-period, period),
            _ => random.Next(3) > 0 ? 0 : random.NextDouble() - 0.5,
            _ => random.Next(3) > 0 ? random.NextDouble() : (random.Next(2) - 0.5) * double.PositiveInfinity,
            i => i,
            i => -i,
            i => i % period,
            i => Math.Min(i, length - i),
        ];
        double[] buffer = [.. Enumerable.Range(0, offset + length).Select(patterns[random.Next(patterns.Length)])];
        double[] sorted = [.. buffer.Skip(offset).Order(), double.PositiveInfinity];
        foreach (int rank in new[] { 0, length / 2, length - 1, random.Next(length) })
        {
            foreach (LaneWidth width in Enum.GetValues<LaneWidth>())
            {
                Assert.Equal((sorted[rank], sorted[rank + 1]), Selection.Pair(buffer.AsSpan(offset), rank, new double[length], width));
                double[] copy = buffer[offset..];
                Assert.Equal((sorted[rank], sorted[rank + 1]), Selection.Pair(copy, rank, copy, width));
            }
        }
    }
}
