namespace VolKernel;

/// <summary>The risk of the sum of the next values. Both figures are losses, so normally positive, in the units of the series.</summary>
public sealed record RiskResult
{
    internal RiskResult(int horizon, RiskOptions options, double valueAtRisk, double expectedShortfall) =>
        (Horizon, Probability, Method, ValueAtRisk, ExpectedShortfall) = (horizon, options.Probability, options.Method, valueAtRisk, expectedShortfall);

    /// <summary>The number of values in the sum.</summary>
    public int Horizon { get; }

    /// <summary>The probability of the lower tail.</summary>
    public double Probability { get; }

    /// <summary>The source of the noise.</summary>
    public RiskMethod Method { get; }

    /// <summary>The loss that is exceeded with that probability.</summary>
    public double ValueAtRisk { get; }

    /// <summary>The mean loss in that tail.</summary>
    public double ExpectedShortfall { get; }

    /// <summary>The figures as a table.</summary>
    public override string ToString()
    {
        var table = new TextTable("method", "horizon", "probability", "value at risk", "expected shortfall");
        table.Add(
            Method == RiskMethod.Law ? "law" : "historical",
            TextTable.Number(Horizon),
            TextTable.Number(Probability),
            TextTable.Number(ValueAtRisk),
            TextTable.Number(ExpectedShortfall));
        return table.ToString();
    }
}
