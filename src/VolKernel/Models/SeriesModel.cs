namespace VolKernel;

/// <summary>A model with values for its parameters. Immutable; it can be simulated, filtered, forecast and checked for stationarity.</summary>
public sealed class SeriesModel
{
    private readonly double[] _canonical;
    private int _burnIn = -1;

    private SeriesModel(ModelSpec spec, double[] values, NoiseLaw? noise, bool isRobust)
    {
        ParameterLayout layout = spec.Layout;
        Spec = spec;
        Parameters = new(layout.Names(), values);
        for (int i = 0; i < values.Length; i++)
            ParameterRanges.Check(layout, i, values);
        Noise = noise ?? spec.Noise.Law(values.AsSpan(layout.Shape));
        IsRobust = isRobust;
        _canonical = [.. values];
        new ParameterMap(layout).Convert(_canonical, toCanonical: true);
    }

    /// <summary>The form of the model.</summary>
    public ModelSpec Spec { get; }

    /// <summary>The parameters, in the order of <see cref="ModelSpec.ParameterNames"/>.</summary>
    public NamedValues<double> Parameters { get; }

    /// <summary>The law of the noise.</summary>
    public NoiseLaw Noise { get; }

    /// <summary>
    /// Whether filtering bounds the propagation of outliers, as a robust fit does: a residual then counts as at most three standard
    /// deviations. Simulation and stationarity always describe the clean series.
    /// </summary>
    public bool IsRobust { get; }

    /// <summary>The parameters with (ω, a⁺, a⁻) of the canonical form in place of the published ones; see <see cref="VolatilityEquation"/>.</summary>
    internal ReadOnlySpan<double> Canonical => _canonical;

    /// <summary>The δ in s = σ^δ; 1 for EGARCH.</summary>
    internal double Power => Spec.Layout.Power(_canonical);

    /// <summary>How many values a simulation discards by default; computed on first use.</summary>
    internal int BurnIn => _burnIn >= 0 ? _burnIn : _burnIn = Mixing.BurnIn(this);

    /// <summary>A model from its values, in the order of <see cref="ModelSpec.ParameterNames"/>.</summary>
    /// <exception cref="ArgumentException">The count is wrong, or a value is outside its range.</exception>
    public static SeriesModel Create(ModelSpec spec, params ReadOnlySpan<double> values)
    {
        ArgumentNullException.ThrowIfNull(spec);
        return values.Length == spec.Layout.Count
            ? new(spec, [.. values], null, isRobust: false)
            : throw Guard.Error($"{values.Length} values were given for the parameters {string.Join(", ", spec.ParameterNames)}.", nameof(values));
    }

    /// <summary>A model from its values by name.</summary>
    /// <exception cref="ArgumentException">A name is unknown, missing or repeated, or a value is outside its range.</exception>
    public static SeriesModel FromNamed(ModelSpec spec, IEnumerable<KeyValuePair<string, double>> values)
    {
        ArgumentNullException.ThrowIfNull(spec);
        ArgumentNullException.ThrowIfNull(values);
        var given = new double?[spec.Layout.Count];
        foreach ((string name, double value) in values)
        {
            ref double? slot = ref given[spec.Layout.IndexOf(name)];
            slot = slot is null ? value : throw Guard.Error($"The parameter {name} is given twice.", nameof(values));
        }

        string[] missing = [.. spec.ParameterNames.Where((_, i) => given[i] is null)];
        return missing.Length == 0
            ? new(spec, [.. given.Select(value => value!.Value)], null, isRobust: false)
            : throw Guard.Error($"No value is given for {string.Join(", ", missing)}.", nameof(values));
    }

    /// <summary>The same mean and volatility under any noise law, such as a mixed normal or an empirical one.</summary>
    public SeriesModel WithNoise(NoiseLaw noise)
    {
        ArgumentNullException.ThrowIfNull(noise);
        (NoiseFamily Family, double[] Shape) member = noise switch
        {
            SkewTLaw { Skew: 0 } t => (NoiseFamily.StudentT, [t.Nu]),
            SkewTLaw t => (NoiseFamily.SkewT, [t.Nu, t.Skew]),
            GedLaw ged => (NoiseFamily.Ged, [ged.Nu]),
            _ => (NoiseFamily.Normal, []),
        };
        return new(Spec with { Noise = member.Family }, [.. Parameters.Span[..Spec.Layout.Shape], .. member.Shape], noise, IsRobust);
    }

    /// <summary>The same model with bounded propagation on or off; see <see cref="IsRobust"/>.</summary>
    public SeriesModel WithRobust(bool isRobust) => isRobust == IsRobust ? this : new(Spec, [.. Parameters.Span], Noise, isRobust);

    /// <summary>A simulated series. The same seed gives the same noise whatever the outlier options.</summary>
    /// <exception cref="ArgumentException">An option is out of range, or the series overflows because the model is explosive.</exception>
    public double[] Simulate(int length, int seed, SimulationOptions? options = null) => Simulator.Run(this, length, seed, options ?? new());

    /// <summary>The residuals and the volatility of a series under this model.</summary>
    /// <exception cref="ArgumentException">The series is too short, constant or not finite, or the variance overflows.</exception>
    public FilteredSeries Filter(ReadOnlySpan<double> series) => new(this, series);

    /// <summary>The form and the values on one line.</summary>
    public override string ToString() => $"{Spec.Volatility}, {Spec.Mean}, {Noise} noise{(IsRobust ? ", bounded propagation" : "")}: {Parameters}";

    /// <summary>A recursion that has yet to be started or restored.</summary>
    internal ModelState CreateState() => Spec.Volatility.Equation.CreateState(this);
}
