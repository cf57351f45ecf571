namespace VolKernel;

/// <summary>The form of the conditional volatility: an equation, with p lags of the series and q lags of the volatility.</summary>
public sealed partial record VolatilitySpec
{
    private VolatilitySpec(VolatilityEquation equation, int p, int q, int smallestP = 1)
    {
        Guard.InRange(p, smallestP, Limits.MaxOrder);
        Guard.InRange(q, 0, Limits.MaxOrder);
        (Equation, P, Q) = (equation, p, q);
    }

    /// <summary>The equation's name, as <see cref="FromName"/> takes it.</summary>
    public string Name => P == 0 ? "constant" : Q == 0 && Equation.Name == "garch" ? "arch" : Equation.Name;

    /// <summary>The number of lags of the series.</summary>
    public int P { get; }

    /// <summary>The number of lags of the volatility.</summary>
    public int Q { get; }

    internal VolatilityEquation Equation { get; }

    /// <summary>
    /// The equation named constant, arch, garch, gjr, tgarch, aparch, egarch or arch-on-values. An order that the equation does not
    /// have is ignored.
    /// </summary>
    /// <exception cref="ArgumentException">The name is unknown, or an order is out of range.</exception>
    public static VolatilitySpec FromName(string name, int p = 1, int q = 1) => name switch
    {
        "constant" => Constant,
        "arch" => Arch(p),
        "garch" => Garch(p, q),
        "gjr" => Gjr(p, q),
        "tgarch" => Tgarch(p, q),
        "aparch" => Aparch(p, q),
        "egarch" => Egarch(p, q),
        "arch-on-values" => ArchOnValues(p),
        _ => throw Guard.Error(
            $"There is no volatility model '{name}'; the models are constant, arch, garch, gjr, tgarch, aparch, egarch and arch-on-values.",
            nameof(name)),
    };

    /// <summary>The equation and its orders, such as GARCH(1,1).</summary>
    public override string ToString() => Name switch
    {
        "constant" => "constant variance",
        "arch" => FormattableString.Invariant($"ARCH({P})"),
        "arch-on-values" => FormattableString.Invariant($"ARCH({P}) on past values"),
        _ => FormattableString.Invariant($"{Name.ToUpperInvariant()}({P},{Q})"),
    };
}
