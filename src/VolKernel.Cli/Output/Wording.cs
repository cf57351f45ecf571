namespace VolKernel.Cli;

/// <summary>Numbers and lists as they are written in sentences and tables.</summary>
internal static class Wording
{
    /// <summary>A number to some significant digits, or a dash for none.</summary>
    public static string Number(double? value, int digits = 4) => value switch
    {
        null or double.NaN => "-",
        double.PositiveInfinity => "infinite",
        double.NegativeInfinity => "-infinite",
        double large when Math.Abs(large) >= Math.Pow(10, digits) - 0.5 && Math.Abs(large) < 1e9 => $"{large:F0}",
        double other => other.ToString($"G{digits}", System.Globalization.CultureInfo.InvariantCulture),
    };

    public static string Percent(double share) => Number(100 * share, 3) + "%";

    public static string PValue(double? p) => p < 0.001 ? "<0.001" : p is { } known ? $"{known:F3}" : "-";

    /// <summary>"p = 0.030" or "p &lt; 0.001".</summary>
    public static string P(double? p) => p < 0.001 ? "p < 0.001" : $"p = {PValue(p)}";

    public static string YesNo(bool? answer) => answer switch { true => "yes", false => "no", null => "undecided" };

    /// <summary>"a, b and c".</summary>
    public static string List(IReadOnlyList<string> items, string last = "and") =>
        items.Count < 2 ? string.Concat(items) : $"{string.Join(", ", items.Take(items.Count - 1))} {last} {items[^1]}";
}
