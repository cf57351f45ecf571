namespace VolKernel.Testing;

/// <summary>The volatility equations as the papers print them, on whole arrays and named parameters. It shares no code with the library.</summary>
internal sealed class PublishedEquations(SeriesModel model)
{
    private readonly string _name = model.Spec.Volatility.Name;

    public static string[] PowerModels => ["arch", "garch", "gjr", "tgarch", "aparch"];

    public double Delta => _name == "aparch" ? this["delta"] : _name == "tgarch" ? 1 : 2;

    public int Lags => Math.Max(model.Spec.Volatility.P, model.Spec.Volatility.Q);

    /// <summary>A parameter, or zero if the model has none of that name.</summary>
    public double this[string name] => model.Parameters.GetValueOrDefault(name);

    /// <summary>A model of this kind whose news coefficients and βs each sum to at most the given amounts.</summary>
    public static SeriesModel Draw(Random random, string name, int p, int q, double news, double memory, MeanSpec? mean = null)
    {
        var spec = new ModelSpec { Volatility = VolatilitySpec.FromName(name, p, q), Mean = mean ?? MeanSpec.Zero };
        double Value(string stem, double u) => stem switch
        {
            "mu" => u - 0.5,
            "ar" => (u - 0.5) / spec.Mean.ArOrder,
            "omega" => 0.05 + (0.2 * u),
            "gamma" => name == "aparch" ? (1.6 * u) - 0.8 : name == "gjr" ? news * u / p : news * (u - 0.5) / p,
            "beta" => memory * (0.5 + (u / 2)) / q,
            "delta" => 0.6 + (1.8 * u),
            _ => news * (0.1 + (0.9 * u)) / p,
        };
        return SeriesModel.Create(spec, [.. spec.ParameterNames.Select(label => Value(label.TrimEnd("0123456789".ToCharArray()), random.NextDouble()))]);
    }

    public static NoiseLaw DrawLaw(Random random) => random.Next(6) switch
    {
        0 => NoiseLaw.Normal,
        1 => NoiseLaw.StudentT(12 + (10 * random.NextDouble())),
        2 => NoiseLaw.SkewT(14, random.NextDouble() - 0.5),
        3 => NoiseLaw.Ged(1 + (2 * random.NextDouble())),
        4 => NoiseLaw.MixedNormal(0.1, 2),
        _ => NoiseLaw.Empirical([.. Enumerable.Range(0, 40).Select(_ => Math.Pow(random.NextDouble(), 2))]),
    };

    /// <summary>Independent draws of a law: those that a simulation with this seed and no burn-in uses.</summary>
    public static double[] Noise(NoiseLaw law, int length, int seed) =>
        SeriesModel.Create(new() { Mean = MeanSpec.Zero, Volatility = VolatilitySpec.Constant }, 1)
            .WithNoise(law).Simulate(length, seed, new() { BurnIn = 0 });

    /// <summary>The news term of one lag, as a function of the residual (of z, for EGARCH).</summary>
    public Func<double, double> News(int lag)
    {
        (double alpha, double gamma, double plus, double minus, double delta) =
            (this[$"alpha{lag}"], this[$"gamma{lag}"], this[$"alphaPlus{lag}"], this[$"alphaMinus{lag}"], Delta);
        return _name switch
        {
            "tgarch" => e => (plus * Math.Max(e, 0)) + (minus * Math.Max(-e, 0)),
            "aparch" => e => alpha * Math.Pow(Math.Abs(e) - (gamma * e), delta),
            "egarch" => z => (alpha * (Math.Abs(z) - Math.Sqrt(2 / Math.PI))) + (gamma * z),
            _ => e => (alpha + (e < 0 ? gamma : 0)) * e * e,
        };
    }

    /// <summary>Terekh's φ_i for each lag.</summary>
    public Func<double, double>[] Factors() =>
        [.. Enumerable.Range(1, Lags).Select(i => (News: News(i), Beta: this[$"beta{i}"])).Select(lag => (Func<double, double>)(x => lag.News(x) + lag.Beta))];

    /// <summary>The residuals and σ after the leading lags, and then the next σ.</summary>
    public (double[] Residuals, double[] Sigma) Filter(double[] y)
    {
        int offset = model.Spec.LeadingLags, n = y.Length - offset;
        bool isLog = _name == "egarch", onValues = _name == "arch-on-values";
        double[] e =
            [.. Enumerable.Range(offset, n).Select(t => y[t] - this["mu"] - Enumerable.Range(1, model.Spec.Mean.ArOrder).Sum(i => this[$"ar{i}"] * y[t - i]))];
        double square = e.Average(x => x * x), before = isLog ? Math.Log(square) : Math.Pow(square, Delta / 2);
        double[] state = new double[n + 1], sigma = new double[n + 1];
        for (int t = 0; t <= n; t++)
        {
            state[t] = this["omega"];
            for (int i = 1; i <= Lags; i++)
            {
                state[t] += this[$"beta{i}"] * (t < i ? before : state[t - i]);
                state[t] += onValues ? News(i)(y[offset + t - i])
                    : t >= i ? News(i)(isLog ? e[t - i] / sigma[t - i] : e[t - i])
                    : isLog ? 0 : e.Average(News(i));
            }

            sigma[t] = isLog ? Math.Exp(state[t] / 2) : Math.Pow(state[t], 1 / Delta);
        }

        return (e, sigma);
    }
}
