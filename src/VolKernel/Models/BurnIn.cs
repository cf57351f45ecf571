namespace VolKernel;

/// <summary>How many values a simulation discards.</summary>
internal static class BurnIn
{
    /// <summary>The number of steps after which a model has forgotten its start.</summary>
    public static int Of(SeriesModel model) =>
        Math.Abs(Persistence.Of(model)) is < 1 and double rate ? (int)Math.Clamp(Math.Log(1e-8) / Math.Log(rate), 500, 100_000) : 500;
}
