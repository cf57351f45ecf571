using System.Numerics.Tensors;

namespace VolKernel;

/// <summary>Equal mass on each of a set of values, centred and scaled to unit variance.</summary>
internal sealed class EmpiricalLaw : NoiseLaw
{
    private readonly double[] _sorted;

    public EmpiricalLaw(ReadOnlySpan<double> values)
    {
        Guard.Series(values, 2);
        _sorted = values.ToArray();
        Array.Sort(_sorted);
        TensorPrimitives.Divide(_sorted, Math.Abs(TensorPrimitives.MaxMagnitude(values)), _sorted);
        TensorPrimitives.Subtract(_sorted, TensorPrimitives.Average<double>(_sorted), _sorted);
        TensorPrimitives.Divide(_sorted, Math.Sqrt(TensorPrimitives.SumOfSquares<double>(_sorted) / _sorted.Length), _sorted);
    }

    public override string ToString() => FormattableString.Invariant($"empirical ({_sorted.Length} values)");

    internal override double Expectation(Func<double, double> f, double lower, double upper) =>
        _sorted.Where(x => x > lower && x <= upper).Sum(f) / _sorted.Length;

    internal override double Sample(Random random) => _sorted[random.Next(_sorted.Length)];

    private protected override double CdfCore(double x) => Expectation(_ => 1, double.NegativeInfinity, x);

    // The factor keeps a product such as 0.07 × 100, which rounds just above 7, at its rank.
    private protected override double QuantileCore(double probability) =>
        _sorted[(int)Math.Ceiling(probability * _sorted.Length * (1 - 1e-15)) - 1];
}
