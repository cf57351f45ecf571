using System.Globalization;

namespace VolKernel;

/// <summary>
/// The positions of a model's parameters. The published parameters and the canonical coefficients (see
/// <see cref="VolatilityEquation"/>) share it.
/// </summary>
internal readonly struct ParameterLayout
{
    public ParameterLayout(ModelSpec spec)
    {
        Spec = spec;
        (P, Q) = (spec.Volatility.P, spec.Volatility.Q);
        Ar = spec.Mean.HasIntercept ? 1 : 0;
        Omega = Ar + spec.Mean.ArOrder;
        Minus = Equation.IsAsymmetric ? Plus + P : Plus;
        Beta = Minus + P;
        Shape = Equation.FixedPower is null ? Delta + 1 : Delta;
        Count = Shape + spec.Noise.ShapeCount();
    }

    public ModelSpec Spec { get; }

    public VolatilityEquation Equation => Spec.Volatility.Equation;

    public int P { get; }

    public int Q { get; }

    /// <summary>The first autoregressive coefficient.</summary>
    public int Ar { get; }

    /// <summary>ω; also the number of mean parameters.</summary>
    public int Omega { get; }

    /// <summary>The first block of news coefficients; canonically, those of positive residuals.</summary>
    public int Plus => Omega + 1;

    /// <summary>The second block, canonically that of negative residuals. A symmetric model has one block, so this is <see cref="Plus"/>.</summary>
    public int Minus { get; }

    public int Beta { get; }

    /// <summary>δ, if the model has one; in any case the end of the βs.</summary>
    public int Delta => Beta + Q;

    /// <summary>The first shape parameter of the noise.</summary>
    public int Shape { get; }

    public int Count { get; }

    public bool HasDelta => Shape > Delta;

    /// <summary>The power δ at these parameters.</summary>
    public double Power(ReadOnlySpan<double> values) => Equation.FixedPower ?? values[Delta];

    public string[] Names()
    {
        var names = new string[Count];
        if (Ar > 0)
            names[0] = "mu";
        Number(names.AsSpan(Ar..Omega), "ar");
        names[Omega] = "omega";
        Number(names.AsSpan(Plus, P), Equation.FirstName);
        if (Equation.SecondName is { } second)
            Number(names.AsSpan(Minus, P), second);
        Number(names.AsSpan(Beta, Q), "beta");
        if (HasDelta)
            names[Delta] = "delta";
        for (int i = Shape; i < Count; i++)
            names[i] = i == Shape ? "nu" : "skew";
        return names;
    }

    /// <summary>The position of a named parameter.</summary>
    /// <exception cref="ArgumentException">The model has no such parameter.</exception>
    public int IndexOf(string name)
    {
        string[] names = Names();
        int index = Array.IndexOf(names, name);
        return index >= 0 ? index : throw Guard.Error($"The model has no parameter '{name}'; its parameters are {string.Join(", ", names)}.");
    }

    private static void Number(Span<string> names, string stem)
    {
        for (int i = 0; i < names.Length; i++)
            names[i] = stem + (i + 1).ToString(CultureInfo.InvariantCulture);
    }
}
