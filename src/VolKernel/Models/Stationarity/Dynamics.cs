namespace VolKernel;

/// <summary>A Lyapunov exponent with its Monte Carlo standard error, which is zero where it is exact.</summary>
internal readonly record struct Exponent(double Value, double Error = 0);

/// <summary>The growth rate of the fourth moment: a number where it is known, and otherwise bounds on it.</summary>
internal readonly record struct RadiusBounds(double Lower, double Upper)
{
    /// <summary>The rate, where the bounds fix it to 0.1% or better.</summary>
    public double? Value => Upper <= 1.002 * Lower ? (Lower / 2) + (Upper / 2) : null;

    public bool? IsBelowOne => Upper < 1 ? true : Lower >= 1 ? false : null;

    public static RadiusBounds Exactly(double radius) => new(radius, radius);
}

/// <summary>The long-run behaviour of a model's volatility. There is one kind for each way in which the noise feeds back.</summary>
internal abstract class Dynamics
{
    protected Dynamics(SeriesModel model)
    {
        ParameterLayout layout = model.Spec.Layout;
        Model = model;
        Omega = model.Canonical[layout.Omega];
        Ar = [.. model.Canonical[layout.Ar..layout.Omega]];
        var lags = new LagCoefficients[VolatilityRecursion.LagCount(layout)];
        VolatilityRecursion.Gather(layout, model.Canonical, lags);
        Lags = lags[..Math.Max(1, Array.FindLastIndex(lags, lag => lag != default) + 1)];
    }

    public SeriesModel Model { get; }

    public NoiseLaw Noise => Model.Noise;

    /// <summary>The canonical ω.</summary>
    public double Omega { get; }

    /// <summary>The coefficients of the autoregressive mean.</summary>
    public double[] Ar { get; }

    /// <summary>The canonical coefficients, up to the last lag that has any.</summary>
    public LagCoefficients[] Lags { get; }

    /// <summary>The log spectral radius of an autoregressive mean that does not feed back into the volatility; −∞ if there is none.</summary>
    public virtual double SeparateMeanLogRadius => LagPolynomial.LogRadius(Ar);

    /// <summary>The figure that is reported as the persistence.</summary>
    public virtual double Persistence => VolKernel.Persistence.Of(Model) switch
    {
        > 1 - 1e-14 and < 1 + 1e-14 => 1,
        double other => other,
    };

    /// <summary>The logarithm of the factor by which the expected effect of a shock shrinks at each step.</summary>
    public abstract double LogDecay { get; }

    /// <summary>The δ of the moment E|e|^δ that the verdict is about.</summary>
    public virtual double MomentPower => 2;

    public static Dynamics Of(SeriesModel model) => model.Spec.Volatility.Equation switch
    {
        { IsLogarithmic: true } => new LogDynamics(model),
        { IsDrivenByValues: true } => new ArArchDynamics(model),
        _ => new PowerDynamics(model),
    };

    /// <summary>The top Lyapunov exponent of the state.</summary>
    public abstract Exponent Lyapunov();

    /// <summary>Whether E|e|^δ is finite, and its value where that can be computed.</summary>
    public abstract (bool IsFinite, double? Value) Moment();

    /// <summary>Whether E e⁴ is finite, or null if that is undecided; and the growth rate that decides it, where there is one.</summary>
    public abstract (bool? IsFinite, double? Radius) FourthMoment();
}
