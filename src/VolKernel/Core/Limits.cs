namespace VolKernel;

/// <summary>The largest sizes the library accepts. Beyond them it throws at once.</summary>
public static class Limits
{
    /// <summary>The largest order of an autoregression or of a volatility model.</summary>
    public static int MaxOrder => 100;

    /// <summary>The most columns in a regression design.</summary>
    public static int MaxColumns => 1_000;

    /// <summary>The most lags in a test of autocorrelation.</summary>
    public static int MaxLags => 1_000;

    /// <summary>The longest forecast horizon.</summary>
    public static int MaxHorizon => 100_000;

    /// <summary>The longest series that is simulated or fitted.</summary>
    public static int MaxLength => 100_000_000;
}
