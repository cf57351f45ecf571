using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace VolKernel;

/// <summary>The generalised error law: density exp(K − |x/λ|^ν), with λ such that the variance is 1.</summary>
internal sealed class GedLaw : ContinuousLaw
{
    private readonly double _scale;
    private readonly double _logConstant;

    public GedLaw(double nu)
    {
        if (!(nu >= 0.1 && nu <= 100))
            throw Guard.Error($"nu is {nu}; the GED needs nu between 0.1 and 100.", nameof(nu));
        Nu = nu;
        (HyperDual logScale, HyperDual logConstant) = Constants(nu);
        (_scale, _logConstant) = (Math.Exp(logScale.Value), logConstant.Value);
    }

    public double Nu { get; }

    protected override double Edge => Nu > 4 ? _scale : 0;

    /// <summary>log λ and K.</summary>
    public static (HyperDual LogScale, HyperDual LogConstant) Constants(HyperDual nu)
    {
        HyperDual logGamma = HyperDual.LogGamma(1 / nu);
        HyperDual logScale = 0.5 * (logGamma - HyperDual.LogGamma(3 / nu));
        return (logScale, HyperDual.Log(0.5 * nu) - logScale - logGamma);
    }

    public override double Density(double x) => Math.Exp(_logConstant - Math.Pow(Math.Abs(x) / _scale, Nu));

    public override string ToString() => Nu == 1 ? "Laplace" : FormattableString.Invariant($"GED({Nu:G4})");

    // |ε/λ|^ν has the gamma law of shape 1/ν.
    internal override double Sample(Random random) =>
        _scale * Math.Pow(Gamma.Sample(random, 1 / Nu, 1), 1 / Nu) * (random.NextDouble() < 0.5 ? -1 : 1);

    private protected override double CdfCore(double x)
    {
        // At a large ν the power is negligible well before x is, and the gamma function would take x to be zero.
        double power = Math.Min(Math.Pow(Math.Abs(x) / _scale, Nu), 1e6);
        double tail = power < 1e-8
            ? 0.5 - (Math.Exp(_logConstant) * Math.Abs(x) * (1 - (power / (Nu + 1))))
            : SpecialFunctions.GammaUpperRegularized(1 / Nu, power) / 2;
        return x < 0 ? tail : 1 - tail;
    }

    private protected override (double Negative, double Positive) PartialMomentsCore(double power)
    {
        double half = Math.Pow(_scale, power) * Math.Exp(SpecialFunctions.GammaLn((power + 1) / Nu) - SpecialFunctions.GammaLn(1 / Nu)) / 2;
        return (half, half);
    }
}
