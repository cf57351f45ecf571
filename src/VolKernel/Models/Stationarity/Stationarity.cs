namespace VolKernel;

/// <summary>Says whether a model is stationary.</summary>
public static class Stationarity
{
    /// <summary>The verdict on a model.</summary>
    public static StationarityResult Of(SeriesModel model)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new(Persistence.Of(model));
    }
}

/// <summary>A verdict on stationarity.</summary>
/// <param name="Persistence">Terekh's P.</param>
public sealed record StationarityResult(double Persistence);
