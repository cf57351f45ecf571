namespace VolKernel.Cli;

/// <summary>What a column's name says about it.</summary>
internal static class ColumnNames
{
    private static readonly string[] Dates =
    [
        "date", "dates", "datetime", "time", "timestamp", "day", "week", "month", "quarter", "year", "period", "datum", "fecha",
        "tradedate", "observationdate", "opentime", "timeperiod", "unix", "unixtime", "unixtimestamp", "epoch",
    ];

    private static readonly string[] Counters = ["", "t", "n", "i", "id", "no", "obs", "row", "index", "unnamed0", "rownames"];
    private static readonly string[] AdjustedCloses = ["adjclose", "adjustedclose", "closeadj", "adjusted", "adjcloseprice", "adjustedcloseprice"];
    private static readonly string[] Closes =
    [
        "close", "closelast", "closeprice", "closingprice", "closing", "last", "pxlast", "lastprice", "price",
        "schluss", "schlusskurs", "zuletzt", "clôture", "dernier", "cierre", "último", "ultimo", "chiusura", "fechamento", "slotkoers",
    ];

    private static readonly string[] OtherPrices = ["open", "high", "low", "prices"];

    /// <summary>The name in lower case, without spaces and punctuation.</summary>
    public static string Key(string name) => string.Concat(name.Where(char.IsLetterOrDigit)).ToLowerInvariant();

    /// <summary>The name on one line, with single spaces.</summary>
    public static string Tidy(string name) =>
        string.Join(' ', name.Replace(GuardedText.StrayQuote, '"').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    public static bool IsDate(string name) => IsAnyOf(name, Dates);

    public static bool IsCounter(string name) => IsAnyOf(name, Counters);

    public static bool IsAdjustedClose(string name) => IsAnyOf(name, AdjustedCloses);

    public static bool IsClose(string name) => IsAnyOf(name, Closes);

    public static bool IsPrice(string name) => IsAdjustedClose(name) || IsClose(name) || IsAnyOf(name, OtherPrices);

    /// <summary>Compares without a unit in brackets, as in "Close (USD)", or a ticker before a dot, as in "GSPC.Close".</summary>
    private static bool IsAnyOf(string name, string[] keys)
    {
        string bare = name.AsSpan().IndexOfAny('(', '[') is > 0 and int unit ? name[..unit] : name;
        return keys.Contains(Key(bare)) || (bare.LastIndexOf('.') is > 0 and int dot && dot < bare.Length - 2 && keys.Contains(Key(bare[dot..])));
    }
}
