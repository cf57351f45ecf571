namespace VolKernel;

/// <summary>Where the noise of a risk figure comes from.</summary>
public enum RiskMethod
{
    /// <summary>The model's own noise law.</summary>
    Law,

    /// <summary>Filtered historical simulation: the standardised residuals of the fitted series, as they are.</summary>
    Historical,
}

/// <summary>Which value at risk and expected shortfall to compute.</summary>
public sealed record RiskOptions
{
    /// <summary>The probability of the lower tail, at most ½. By default 0.01, which is the 99% value at risk.</summary>
    public double Probability { get; init; } = 0.01;

    /// <summary>The source of the noise; the model's law by default.</summary>
    public RiskMethod Method { get; init; }

    /// <summary>The number of simulated paths for a horizon beyond one step; 100,000 by default.</summary>
    public int Paths { get; init; } = 100_000;

    internal static RiskOptions Default { get; } = new();

    /// <summary>Refuses a confidence level given for a tail probability, which would turn every loss into a gain.</summary>
    internal static void CheckProbability(double probability, string name)
    {
        if (!(probability >= 1e-9 && probability <= 0.5))
            throw Guard.Error($"The tail probability is {probability}; it must be between 1e-9 and 0.5. For a 99% value at risk, give 0.01.", name);
    }

    internal void Check()
    {
        CheckProbability(Probability, nameof(Probability));
        Guard.Defined(Method);
        Guard.InRange(Paths, 2, PathSimulation.MaxPaths);
    }
}
