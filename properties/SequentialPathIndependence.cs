using System.Text.Json;

namespace VolKernel.Properties;

public sealed class SequentialPathIndependence
{
    [SeededProperty(15)]
    public void Single_values_spans_and_resuming_from_a_captured_state_agree_bit_for_bit(Seed seed)
    {
        Random random = seed.CreateRandom();
        var drawn = SequentialCase.Draw(random);
        double[] series = drawn.Model.Simulate(4000, seed.Value);
        double wanted = Math.Pow(10, (2 * random.NextDouble()) - 1);
        SequentialTgarch single = new(drawn.Beta, wanted, drawn.Options), pieces = new(drawn.Beta, wanted, drawn.Options);
        foreach (double value in series)
            single.Push(value);
        for (int start = 0, length; start < series.Length; start += length)
        {
            length = Math.Min(random.Next((4 * start) + 10), series.Length - start);
            pieces.Push(series.AsSpan(start, length));
            pieces = SequentialTgarch.Restore(pieces.Capture());
        }

        Assert.Equal(JsonSerializer.Serialize(single.Capture()), JsonSerializer.Serialize(pieces.Capture()));
        Assert.Equal(single.ToFit().Parameters.Values, pieces.ToFit().Parameters.Values);
        Assert.Equal(single.RemainingObservations, pieces.RemainingObservations);
    }
}
