namespace VolKernel.Cli;

/// <summary>A model stated with <c>--model</c>, <c>--dist</c> and <c>--set</c>. Its orders follow from the names that are set.</summary>
internal sealed class GivenModel(OptionSet options, string? modelDefault = null)
{
    public OrderArguments Orders { get; } = new(options, "the highest lag in --set", modelDefault);

    public Setting<Dictionary<string, double>> Values { get; } =
        options.Assignments("--set", "The parameters, such as omega=0.05 alpha1=0.1 beta1=0.85. mu and intercept default to 0.");

    /// <param name="needsOmega">False where the scale does not matter, so that omega may be left out.</param>
    public SeriesModel Build(bool needsOmega = true)
    {
        Orders.Check();
        string model = Orders.Name;
        var values = new Dictionary<string, double>(Values.Value);
        if (model == "ar" && values.Remove("intercept", out double intercept) && !values.TryAdd("mu", intercept))
            throw new ToolException("--set gives both intercept and mu, which are the same parameter.");
        if (model == "ar" || !needsOmega)
            values.TryAdd("omega", model == "egarch" ? 0 : 1);

        int ar = Highest("ar"), news = Highest("alpha", "gamma", "alphaPlus", "alphaMinus");
        int p = Orders.P.IsGiven ? Orders.P.Value : model == "ar" ? ar : Math.Max(1, model == "ar-arch" ? Math.Max(ar, news) : news);
        int q = Orders.Q.IsGiven ? Orders.Q.Value : Math.Max(1, Highest("beta"));
        ModelSpec spec = ModelNames.Spec(model, p, q, Orders.Ar.IsGiven ? Orders.Ar.Value : ar, values.ContainsKey("mu"), Orders.Law.Value);

        if (values.Keys.FirstOrDefault(name => !spec.ParameterNames.Contains(name)) is { } unknown)
        {
            throw new ToolException(
                $"--set {SafeText.Quote(unknown)} is no parameter of {spec.Volatility} with {Orders.Law.Value ?? "normal"} noise, " +
                $"which has {Wording.List(spec.ParameterNames)}.{(unknown is "nu" or "skew" ? " --dist chooses the noise law." : "")}");
        }

        string[] missing = [.. spec.ParameterNames.Where(name => !values.ContainsKey(name))];
        return missing.Length == 0
            ? SeriesModel.FromNamed(spec, values)
            : throw new ToolException(
                $"No value is given for {Wording.List(missing)}. Add --set {string.Join(' ', missing.Select(name => name + "=VALUE"))}.");
    }

    private int Highest(params string[] stems)
    {
        int highest = 0;
        foreach (string name in Values.Value.Keys)
        {
            string stem = name.TrimEnd("0123456789".ToCharArray());
            if (stems.Contains(stem) && int.TryParse(name.AsSpan(stem.Length), out int lag))
            {
                highest = lag <= Limits.MaxOrder
                    ? Math.Max(highest, lag)
                    : throw new ToolException($"--set {name} is beyond the limit of {Limits.MaxOrder} lags.");
            }
        }

        return highest;
    }
}
