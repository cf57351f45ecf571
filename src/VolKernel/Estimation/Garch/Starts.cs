using System.Numerics.Tensors;

namespace VolKernel;

/// <summary>A start in the terms of GARCH(1,1).</summary>
/// <param name="News">The share of the persistence that the news carries.</param>
/// <param name="Memory">Σ β.</param>
/// <param name="Level">The long-run variance that ω aims at, over the sample's.</param>
/// <param name="Tilt">The asymmetry: a⁻ gets 1 + tilt times its share, and a⁺ gets 1 − tilt.</param>
/// <param name="NewsLag">The lag that carries the news; −1 spreads it over all.</param>
/// <param name="MemoryLag">The lag that carries the memory; −1 spreads it over all.</param>
internal readonly record struct Start(double News, double Memory, double Level = 1, double Tilt = 0, int NewsLag = -1, int MemoryLag = 0);

/// <summary>Turns a <see cref="Start"/> into coordinates, for any model and with the mean at its least-squares value.</summary>
internal readonly ref struct Starts
{
    /// <summary>Midway between TGARCH and GJR.</summary>
    public const double UsualDelta = 1.5;

    private readonly ParameterLayout _layout;
    private readonly Span<double> _template;
    private readonly double _level;
    private readonly double _moment;

    /// <summary>A robust fit passes the series with its outliers cut back, and its law's shape is not among the coordinates.</summary>
    public Starts(in ParameterLayout layout, ReadOnlySpan<double> series, Units units, ReadOnlySpan<double> fixedValues, Workspace.Frame frame)
    {
        _layout = layout;
        _template = frame.Zeros(layout.Count);
        if (layout.Ar > 0)
            _template[0] = units.Level;
        double variance = layout.Omega > layout.Ar ? FitMean(series, units, frame.Workspace) : 1;
        if (layout.HasDelta)
            _template[layout.Delta] = double.IsNaN(fixedValues[layout.Delta]) ? UsualDelta : fixedValues[layout.Delta];
        if (layout.Shape < layout.Count)
            _template[layout.Shape] = UsualNu(layout.Spec.Noise);
        double power = layout.Power(_template);
        (_level, _moment) = (layout.Equation.StateAt(variance, power).Value, NoiseLaw.Normal.AbsoluteMoment(power));
    }

    /// <summary>A moderately heavy tail.</summary>
    public static double UsualNu(NoiseFamily family) => family == NoiseFamily.Ged ? 1.5 : 7;

    public void Write(Start start, scoped in Coordinates coordinates, scoped Span<double> x)
    {
        _template.CopyTo(x);
        bool isLogarithmic = _layout.Equation.IsLogarithmic;
        double news = _layout.P == 0 ? 0 : start.News, memory = _layout.Q == 0 ? 0 : start.Memory, tilt = _layout.Equation.IsAsymmetric ? start.Tilt : 0;
        if (isLogarithmic)
            (news, memory) = (Math.Min(1.5 * news, 1), _layout.Q == 0 ? 0 : Math.Min(news + memory, Math.Max(memory, 0.99)));
        Spread(news / _moment * (1 - tilt), start.NewsLag, x.Slice(_layout.Plus, _layout.P));
        Spread(news / _moment * (1 + tilt), start.NewsLag, x.Slice(_layout.Minus, _layout.P));
        Spread(memory, start.MemoryLag, x.Slice(_layout.Beta, _layout.Q));
        x[_layout.Omega] = isLogarithmic
            ? ((1 - memory) * (_level + Math.Log(start.Level))) - news
            : _level * start.Level * Math.Max(1 - news - memory, 0.05 * (1 - memory));
        coordinates.FromCanonical(x);
    }

    private static void Spread(double total, int lag, Span<double> coefficients)
    {
        for (int i = 0; i < coefficients.Length; i++)
            coefficients[i] = lag < 0 ? total / coefficients.Length : i == Math.Min(lag, coefficients.Length - 1) ? total : 0;
    }

    // Yule–Walker, which is stationary whatever the data. It returns the residual variance.
    private double FitMean(ReadOnlySpan<double> series, Units units, Workspace workspace)
    {
        using Workspace.Frame frame = Workspace.Enter(workspace);
        int order = _layout.Omega - _layout.Ar;
        Span<double> values = frame.Doubles(series.Length), covariances = frame.Doubles(order + 1), matrix = frame.Doubles(order * order);
        Span<double> ar = _template.Slice(_layout.Ar, order);
        TensorPrimitives.Subtract(series, units.Center + (_layout.Ar * units.Level * units.Scale), values);
        TensorPrimitives.Divide(values, units.Scale, values);
        for (int lag = 0; lag <= order; lag++)
            covariances[lag] = TensorPrimitives.Dot<double>(values[lag..], values[..^lag]) / values.Length;
        for (int cell = 0; cell < matrix.Length; cell++)
            matrix[cell] = covariances[Math.Abs((cell / order) - (cell % order))];
        if (Cholesky.Factor(matrix, order) >= 0)
            return covariances[0];
        covariances[1..].CopyTo(ar);
        Cholesky.Solve(matrix, ar);
        if (_layout.Ar > 0)
            _template[0] *= 1 - TensorPrimitives.Sum<double>(ar);
        return Math.Max(covariances[0] - TensorPrimitives.Dot<double>(ar, covariances[1..]), 1e-12 * covariances[0]);
    }
}
