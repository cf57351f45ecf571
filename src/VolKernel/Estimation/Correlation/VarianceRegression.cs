using System.Numerics.Tensors;

namespace VolKernel;

/// <summary>
/// The regression of squared residuals on h_t = ω + Σ α_i x²_{t−i}, with weights 1/h² and no negative coefficient: it minimises
/// Σ (log h + e²/h). Unweighted, it would need the eighth moment of the series. A point is (ω − its floor, α₁, …).
/// </summary>
internal sealed class VarianceRegression : IArchObjective
{
    private readonly double[] _lagged;
    private readonly double[] _target;
    private readonly double[] _variances;
    private readonly double[] _weights;
    private readonly double[] _point;
    private readonly double _floor;

    /// <summary>Fits x² and e², which it overwrites with their values in units of the mean of e².</summary>
    public VarianceRegression(double[] squares, double[] squaredResiduals)
    {
        (_lagged, _target, _variances, _weights) = (squares, squaredResiduals, new double[squaredResiduals.Length], new double[squaredResiduals.Length]);
        int order = squares.Length - squaredResiduals.Length;
        double unit = TensorPrimitives.Average<double>(_target);
        TensorPrimitives.Divide(_lagged, unit, _lagged);
        TensorPrimitives.Divide(_target, unit, _target);

        // Heavy tails put the mean square far above ω and the median near it; one gross outlier does the opposite for the optimum.
        double typical = Robust.Median(_target) is > 1e-100 and double median ? median : 1;
        _floor = 1e-8 * typical;
        double[] StartAt(double omega, double alpha) => [omega, .. Enumerable.Repeat(alpha / order, order)];
        double[][] starts = [StartAt(0.7, 0.3 / TensorPrimitives.Average<double>(_lagged)), StartAt(typical, typical / Math.Max(typical, Robust.Median(_lagged)))];
        _point = starts.MinBy(start => Evaluate(start))!;
        Converged = BoundedNewton.Minimize(this, _point, 1e-9).Converged;

        Evaluate(_point);
        Estimates = [(_point[0] + _floor) * unit, .. _point[1..]];
        Errors = FindErrors();
        Errors[0] *= unit;
        TensorPrimitives.Divide(_target, _variances, _weights);
        Kurtosis = Math.Max(1, TensorPrimitives.SumOfSquares<double>(_weights) / Math.Pow(TensorPrimitives.Sum<double>(_weights), 2) * _weights.Length);
    }

    public bool Converged { get; }

    /// <summary>ω and the α.</summary>
    public double[] Estimates { get; }

    /// <summary>Their sandwich errors; NaN on a bound.</summary>
    public double[] Errors { get; }

    /// <summary>The fourth moment of the standardised residuals, at unit mean square.</summary>
    public double Kurtosis { get; }

    public bool IsOnBound(int index) => _point[index] == 0;

    public double Evaluate(ReadOnlySpan<double> theta)
    {
        Array.Fill(_variances, theta[0] + _floor);
        LagProducts.AddFiltered(_lagged, theta[1..], 1, _variances);
        TensorPrimitives.Divide(_target, _variances, _weights);
        double sum = TensorPrimitives.Sum<double>(_weights);

        // Measured from the floor, the logarithms and so the objective are never negative.
        TensorPrimitives.Multiply(_variances, 1 / _floor, _weights);
        TensorPrimitives.Log<double>(_weights, _weights);
        return sum + TensorPrimitives.Sum<double>(_weights);
    }

    public double[] Gradient(int order)
    {
        WriteScores();
        return [TensorPrimitives.Sum<double>(_weights), .. Enumerable.Range(1, order - 1).Select(i => TensorPrimitives.Dot<double>(_weights, _lagged.AsSpan((order - 1 - i)..^i)))];
    }

    public double[] Curvature(int order)
    {
        TensorPrimitives.Reciprocal<double>(_variances, _weights);
        return SquaredWeightGram(order);
    }

    // (h − e²)/h², the derivative of each term in h.
    private void WriteScores()
    {
        TensorPrimitives.Subtract(_variances, _target, _weights);
        TensorPrimitives.Divide(_weights, _variances, _weights);
        TensorPrimitives.Divide(_weights, _variances, _weights);
    }

    private double[] SquaredWeightGram(int size)
    {
        var gram = new double[size * size];
        TensorPrimitives.Multiply(_weights, _weights, _weights);
        LagProducts.AddWeightedGram(_lagged, size - 1, _weights, gram);
        return gram;
    }

    // The score's derivative in λ has mean zero, so the error of λ̂ adds nothing here.
    private double[] FindErrors()
    {
        int size = _point.Length;
        int[] free = [.. Enumerable.Range(0, size).Where(k => !IsOnBound(k))];
        double[] Restrict(double[] matrix) => [.. free.SelectMany(i => free.Select(j => matrix[(i * size) + j]))];
        double[] factor = Restrict(Curvature(size)), errors = [.. _point.Select(_ => double.NaN)];
        if (Cholesky.Factor(factor, free.Length) >= 0)
            return errors;
        WriteScores();
        foreach ((int k, double error) in free.Zip(Sandwich.Errors(factor, Restrict(SquaredWeightGram(size)), free.Length, 1)))
            errors[k] = error;
        return errors;
    }
}
