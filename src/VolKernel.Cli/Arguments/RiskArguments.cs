namespace VolKernel.Cli;

/// <summary>Which value at risk a command computes.</summary>
internal sealed class RiskArguments(OptionSet options)
{
    private static readonly NumberRange Tail = new("a tail probability up to 0.5, such as 0.01 for the 99% value at risk", value => value is > 0 and <= 0.5);

    private readonly Setting<double> _probability =
        options.Number("--probability", "P", "The probability of the lower tail. Default: 0.01, the 99% value at risk.", 0.01, Tail);

    private readonly Setting<string?> _method =
        options.Choice("--risk", "The noise: the fitted law, or filtered historical simulation. Default: law.", ["law", "historical"]);

    public static string Word(RiskMethod method) => method == RiskMethod.Historical ? "historical" : "law";

    /// <summary>"99%" for a tail of 0.01.</summary>
    public static string Level(double probability) => Wording.Number(100 * (1 - probability), 11) + "%";

    /// <summary>The defaults with whatever the user has given.</summary>
    public RiskOptions Over(RiskOptions defaults) => defaults with
    {
        Probability = _probability.IsGiven ? _probability.Value : defaults.Probability,
        Method = _method.Value is { } word ? Enum.Parse<RiskMethod>(word, ignoreCase: true) : defaults.Method,
    };
}
