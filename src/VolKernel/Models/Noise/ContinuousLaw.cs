using MathNet.Numerics;

namespace VolKernel;

/// <summary>A law with a density: expectations by double-exponential quadrature, quantiles by root finding.</summary>
internal abstract class ContinuousLaw : NoiseLaw
{
    /// <summary>The density.</summary>
    public abstract double Density(double x);

    /// <summary>The one point besides zero at which the density may not be smooth.</summary>
    protected virtual double Mode => 0;

    /// <summary>Where a nearly flat density drops away on either side; zero if it has no such edge.</summary>
    protected virtual double Edge => 0;

    internal sealed override double Expectation(Func<double, double> f, double lower, double upper)
    {
        double Integrand(double x) => Density(x) is > 0 and double density ? density * f(x) : 0;

        double sum = 0;
        foreach (double knot in (ReadOnlySpan<double>)[Math.Min(Mode, -Edge), 0, Math.Max(Mode, Edge), upper])
        {
            double end = Math.Min(knot, upper);
            if (end <= lower)
                continue;
            sum += double.IsInfinity(lower) ? Tail(Integrand, end, -1)
                : double.IsInfinity(end) ? Tail(Integrand, lower, 1)
                : Integrate.DoubleExponential(Integrand, lower, end, 1e-13);
            lower = end;
        }

        return sum;
    }

    // Chebyshev's inequality brackets every quantile of a law with unit variance. Math.NET's root finders also want a small
    // residual, which a steep or a rounded distribution function cannot give.
    private protected override double QuantileCore(double probability)
    {
        (double low, double high) = (-1 / Math.Sqrt(probability), 1 / Math.Sqrt(1 - probability));
        while (high - low > 1e-15 * Math.Max(Math.Abs(high), 1e-6))
        {
            double middle = (low + high) / 2;
            (low, high) = CdfCore(middle) < probability ? (middle, high) : (low, middle);
        }

        return high;
    }

    // x = start ± (u/(1 − u))³ reaches 10⁴⁰ at the rule's last node, far enough for a tail that decays like a power.
    private static double Tail(Func<double, double> f, double start, int direction) => Integrate.DoubleExponential(
        u =>
        {
            double odds = u / (1 - u);
            return u is > 0 and < 1 ? f(start + (direction * odds * odds * odds)) * 3 * odds * odds / ((1 - u) * (1 - u)) : 0;
        },
        0,
        1,
        1e-13);
}
