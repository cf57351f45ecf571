namespace VolKernel;

/// <summary>
/// How far the least eigenvalue of C rises when v U Uᵀ is added. With z the coordinates of U along C's eigenvectors and d_i the gaps
/// from the least eigenvalue to the others, the rise δ solves z₀²/δ = 1/v + ψ(δ), where ψ(δ) = Σ z_i²/(d_i − δ) over i ≥ 1.
/// </summary>
internal readonly ref struct SecularEquation(ReadOnlySpan<double> eigenvalues, ReadOnlySpan<double> coordinates)
{
    private const int MostSteps = 100;

    private readonly ReadOnlySpan<double> _values = eigenvalues;
    private readonly ReadOnlySpan<double> _z = coordinates;

    /// <summary>The weight v that gives a rise δ, which must be within reach.</summary>
    public double WeightForRise(double rise) => rise / ((_z[0] * _z[0]) - (rise * Poles(rise, 1).Sum));

    /// <summary>The positive weight at which δ = cost × v², or zero if the eigenvalue cannot rise.</summary>
    public (double Weight, int Steps) BalancedWeight(double cost)
    {
        double first = _z[0] * _z[0], second = _z[1] * _z[1], gap = Gap(1);

        // ψ rises with δ, so the root with ψ(0) in its place is an upper bound, and a close one once the gaps are wide.
        double low = 0, high = 2 * first / (cost + Math.Sqrt(cost * (cost + (4 * first * Poles(0, 1).Sum))));
        if (cost * high * high > (1 - 1e-14) * gap)
            high = (1 - 1e-14) * Math.Sqrt(gap / cost);
        if (!(high > 0))
            return (0, 0);

        // Newton's method on (d₁ − δ)(cost v − z₀² + δ ψ(δ)), in which the nearest pole cancels. The bracket is only a safeguard.
        double weight = high;
        for (int step = 1; step <= MostSteps; step++)
        {
            double rise = cost * weight * weight, riseSlope = 2 * cost * weight;
            (double sum, double sumSlope) = Poles(rise, 2);
            double rest = (cost * weight) - first + (rise * sum), value = ((gap - rise) * rest) + (rise * second);
            double slope = ((gap - rise) * (cost + (riseSlope * (sum + (rise * sumSlope))))) + (riseSlope * (second - rest));
            (low, high) = value > 0 ? (low, weight) : (weight, high);
            double next = weight - (value / slope);
            bool inside = next >= low && next <= high;
            if (high - low <= 1e-15 * high || (inside && Math.Abs(next - weight) <= 1e-10 * weight))
                return (inside ? next : low, step);
            weight = inside ? next : (low + high) / 2;
        }

        return (low, MostSteps);
    }

    // A gap below rounding is taken at that size. A least eigenvalue that is exactly double could otherwise never rise again.
    private double Gap(int i) => double.MaxNative(_values[i] - _values[0], 1e-16 * _values[^1]);

    // The terms of ψ from one on, and their derivative.
    private (double Sum, double Slope) Poles(double rise, int from)
    {
        double sum = 0, slope = 0;
        for (int i = from; i < _z.Length; i++)
        {
            double ratio = _z[i] / (Gap(i) - rise);
            (sum, slope) = (sum + (ratio * _z[i]), slope + (ratio * ratio));
        }

        return (sum, slope);
    }
}
