using MathNet.Numerics;
using Gaussian = MathNet.Numerics.Distributions.Normal;

namespace VolKernel;

/// <summary>The standard normal law.</summary>
internal sealed class NormalLaw : ContinuousLaw
{
    public override double Density(double x) => Gaussian.PDF(0, 1, x);

    public override string ToString() => "normal";

    internal override double Sample(Random random) => Gaussian.Sample(random, 0, 1);

    private protected override double CdfCore(double x) => Gaussian.CDF(0, 1, x);

    private protected override double QuantileCore(double probability) => Gaussian.InvCDF(0, 1, probability);

    private protected override (double Negative, double Positive) PartialMomentsCore(double power)
    {
        double half = power == 2 ? 0.5 : Math.Pow(2, power / 2) * SpecialFunctions.Gamma((power + 1) / 2) / (2 * Constants.SqrtPi);
        return (half, half);
    }
}
