using System.Numerics.Tensors;
using MathNet.Numerics;

namespace VolKernel;

/// <summary>
/// GARCH, GJR, TGARCH and APARCH: s_t = ω + Σ φ_i(ε_{t−i}) s_{t−i} for s = σ^δ, with φ_i(ε) = a_i^± |ε|^δ + β_i.
/// </summary>
internal sealed class PowerDynamics : Dynamics
{
    private readonly double _power;
    private readonly (double Negative, double Positive) _moments;

    public PowerDynamics(SeriesModel model)
        : base(model)
    {
        _power = model.Power;
        _moments = Noise.PartialMoments(_power);
        Means = [.. Lags.Select(lag => lag.Beta + MeanNews(lag))];
        LogDecay = Persistence == 1 ? 0 : LagPolynomial.LogRadius(Means);
    }

    /// <summary>E φ_i(ε), which sum to Terekh's P.</summary>
    public double[] Means { get; }

    public override double LogDecay { get; }

    public override double MomentPower => _power;

    private bool HasNews => Lags.Any(lag => lag.Plus > 0 || lag.Minus > 0);

    /// <summary>φ(ε) of one lag.</summary>
    public double Factor(LagCoefficients lag, double noise) => lag.Beta + Times(noise < 0 ? lag.Minus : lag.Plus, Math.Pow(Math.Abs(noise), _power));

    public override (bool IsFinite, double? Value) Moment() => Persistence < 1 && double.IsFinite(_moments.Negative + _moments.Positive)
        ? (true, Omega * (_moments.Negative + _moments.Positive) / (1 - Persistence))
        : (false, null);

    public override Exponent Lyapunov()
    {
        if (!HasNews)
            return new(LogDecay);

        // With no β and no response to one sign, a run of that sign wipes out the past.
        if (Lags.All(lag => lag is { Beta: 0, Plus: 0 }) || Lags.All(lag => lag is { Beta: 0, Minus: 0 }))
            return new(double.NegativeInfinity);

        // Lags that are all multiples of d make d separate copies of a shorter model.
        int stride = (int)Euclid.GreatestCommonDivisor([.. Enumerable.Range(1, Lags.Length).Where(i => Lags[i - 1] != default).Select(i => (long)i)]);
        LagCoefficients[] lags = [.. Lags.Where((_, i) => (i + 1) % stride == 0)];
        Exponent exponent = lags.Length == 1 ? new(Noise.Expectation(x => LogFactor(lags[0], x))) : Simulate(lags, stride * LogDecay);
        return new(Math.Min(exponent.Value / stride, LogDecay), exponent.Error / stride);
    }

    public override (bool? IsFinite, double? Radius) FourthMoment()
    {
        bool noiseHasIt = double.IsFinite(Noise.AbsoluteMoment(4));
        RadiusBounds radius = !HasNews ? RadiusBounds.Exactly(Math.Exp(4 / _power * LogDecay))
            : !noiseHasIt ? RadiusBounds.Exactly(double.PositiveInfinity)
            : FourthMomentRadius(4 / _power);
        return (noiseHasIt ? radius.IsBelowOne : false, radius.Value);
    }

    private static double Times(double coefficient, double moment) => coefficient == 0 ? 0 : coefficient * moment;

    private double MeanNews(LagCoefficients lag) =>
        lag.Plus == lag.Minus && _power == 2 ? lag.Plus : Times(lag.Plus, _moments.Positive) + Times(lag.Minus, _moments.Negative);

    private double LogFactor(LagCoefficients lag, double noise)
    {
        // A law with a density has no mass at zero, though a node of the quadrature may round to it.
        double size = Noise is ContinuousLaw ? Math.Max(Math.Abs(noise), double.Epsilon) : Math.Abs(noise);
        double news = Math.Log(noise < 0 ? lag.Minus : lag.Plus) + (_power * Math.Log(size)), memory = Math.Log(lag.Beta);
        return lag.Beta == 0 ? news : Math.Max(news, memory) + double.LogP1(Math.Exp(-Math.Abs(news - memory)));
    }

    private Exponent Simulate(LagCoefficients[] lags, double ceiling)
    {
        // Discounting brings the coefficients near 1 whatever their size.
        double offset = LagPolynomial.LogRadius([.. lags.Select(lag => Math.Max(lag.Beta, Math.Max(lag.Plus, lag.Minus)))]);
        if (double.IsInfinity(offset))
            return new(offset);
        double[] Column(Func<LagCoefficients, double> part) => LagPolynomial.Discount([.. lags.Select(part)], offset);
        LagCoefficients[] scaled = [.. Column(lag => lag.Plus).Zip(Column(lag => lag.Minus), Column(lag => lag.Beta))
            .Select(lag => new LagCoefficients(lag.First, lag.Second, lag.Third))];
        double[] state = [.. lags.Select(_ => 1.0 / lags.Length)];
        return SimulatedExponent.Of(Noise, Step, offset, ceiling);

        double Step(double noise)
        {
            double magnitude = _power == 2 ? noise * noise : Math.Pow(Math.Abs(noise), _power);
            state[0] = VolatilityRecursion.Next(0, scaled, state.AsSpan(1), state[0], state[0] * magnitude, noise < 0);
            double norm = TensorPrimitives.Sum<double>(state);
            TensorPrimitives.Divide(state, norm, state);
            return norm;
        }
    }

    // The growth rate of E s^k, for k = 4/δ. It is known at one lag and for k = 1 and 2. Otherwise Lyapunov's inequality bounds it by
    // those, and Minkowski's (subadditivity, for k < 1) by the moments of the single lags.
    private RadiusBounds FourthMomentRadius(double k)
    {
        if (k is 1 or 2)
            return RadiusBounds.Exactly(Math.Exp(k == 1 ? LogDecay : SquareLogRadius()));
        double[] moments = [.. Lags.Select(lag => Noise.Expectation(x => Math.Pow(Factor(lag, x), k)) is >= 0 and double m ? m : double.PositiveInfinity)];
        if (Lags.Length == 1)
            return RadiusBounds.Exactly(moments[0]);
        double norm = Math.Max(k, 1), first = k * LogDecay, second = k / 2 * SquareLogRadius();
        double upper = norm * LagPolynomial.LogRadius([.. moments.Select(moment => Math.Pow(moment, 1 / norm))]);
        double lower = k < 1 ? double.NegativeInfinity : Math.Max(LagPolynomial.LogRadius(moments), k < 2 ? first : second);
        return new(Math.Exp(lower), Math.Exp(Math.Min(upper, k < 1 ? first : k < 2 ? second : upper)));
    }

    // The spectral radius of E A ⊗ A without the matrix. s is an autoregression with coefficients E φ_i, driven by the surprises in
    // its positive and negative news, whose variance is proportional to E s². So the radius is the discount at which one unit of E s²
    // returns exactly one. The two surprises are made uncorrelated first.
    private double SquareLogRadius()
    {
        (double negative, double positive) = Noise.PartialMoments(2 * _power);
        if (!double.IsFinite(negative + positive))
            return double.PositiveInfinity;
        double spread = Math.Sqrt(positive - (_moments.Positive * _moments.Positive)), shared = -_moments.Positive * _moments.Negative / spread;
        double rest = Math.Sqrt(Math.Max(0, negative - (_moments.Negative * _moments.Negative) - (shared * shared)));
        double[][] inputs = [[.. Lags.Select(lag => (spread * lag.Plus) + (shared * lag.Minus))], [.. Lags.Select(lag => rest * lag.Minus)]];
        return LagPolynomial.Bisect(log =>
            inputs.Sum(input => LagPolynomial.Energy(LagPolynomial.Discount(input, log / 2), LagPolynomial.Discount(Means, log / 2))) < 1);
    }
}
