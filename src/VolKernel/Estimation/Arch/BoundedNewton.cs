using System.Numerics.Tensors;

namespace VolKernel;

/// <summary>An objective in θ ≥ 0, scaled so that one standard error from its minimum adds about 1.</summary>
internal interface IArchObjective
{
    /// <summary>The value at θ, which becomes the current point.</summary>
    double Evaluate(ReadOnlySpan<double> theta);

    /// <summary>The gradient at the current point.</summary>
    double[] Gradient(int order);

    /// <summary>The Gauss–Newton matrix at the point of the last gradient.</summary>
    double[] Curvature(int order);
}

/// <summary>
/// Minimises over θ ≥ 0 with Fletcher and Xu's hybrid: Gauss–Newton steps while the objective falls quickly, as it does towards a
/// root, and BFGS updates once it levels off above zero, as it does under a wrong model.
/// </summary>
internal static class BoundedNewton
{
    // A sum of θ beyond which ω is zero for all purposes.
    private const double Unbounded = 1e12;

    private const int MostIterations = 200;

    // The fall that a tenth of a standard error makes.
    private const double Negligible = 0.01;

    /// <summary>Moves θ to the minimum, and leaves the objective there.</summary>
    /// <param name="objective">The objective.</param>
    /// <param name="theta">The start, and then the estimate.</param>
    /// <param name="tolerance">The predicted fall below which to stop.</param>
    public static (int Evaluations, bool Converged) Minimize(IArchObjective objective, double[] theta, double tolerance)
    {
        int order = theta.Length;
        var search = new Search(objective, theta);
        double[] gradient = objective.Gradient(order), curvature = objective.Curvature(order);
        for (int iteration = 0; iteration < MostIterations; iteration++)
        {
            double[] from = [.. theta], step = Step(curvature, gradient, theta);
            double before = search.Value, slope = TensorPrimitives.Dot<double>(gradient, step), predicted = -slope / 2;
            if (!(predicted > tolerance) || TensorPrimitives.Sum<double>(theta) > Unbounded)
                return (search.Evaluations, double.IsFinite(predicted));

            // Kinks can halt progress that the gradient still predicts. Unless little was predicted, probing decides.
            bool stalled = !search.Along(step, slope) || before - search.Value < Math.Max(tolerance, 1e-4 * predicted);
            if (stalled && (predicted < Negligible || !search.Probe(curvature)))
                return (search.Evaluations, true);

            double[] nextGradient = objective.Gradient(order);
            TensorPrimitives.Subtract<double>(theta, from, step);
            TensorPrimitives.Subtract<double>(nextGradient, gradient, gradient);
            if (stalled || search.Value < 0.8 * before || !TryUpdate(curvature, step, gradient))
                curvature = objective.Curvature(order);
            gradient = nextGradient;
        }

        return (search.Evaluations, false);
    }

    /// <summary>factor × AᵀA, for a row-major A with this many columns.</summary>
    public static double[] Gram(double[] matrix, int columns, double factor)
    {
        var gram = new double[columns * columns];
        for (int start = 0; start < matrix.Length; start += columns)
        {
            for (int k = 0; k < columns; k++)
            {
                Span<double> row = gram.AsSpan(k * columns, columns);
                TensorPrimitives.MultiplyAdd(matrix.AsSpan(start, columns), factor * matrix[start + k], row, row);
            }
        }

        return gram;
    }

    // BFGS, unless the change of gradient shows no positive curvature.
    private static bool TryUpdate(double[] curvature, double[] step, double[] change)
    {
        int order = step.Length;
        double[] image = [.. Enumerable.Range(0, order).Select(k => TensorPrimitives.Dot<double>(curvature.AsSpan(k * order, order), step))];
        double expected = TensorPrimitives.Dot<double>(step, image), found = TensorPrimitives.Dot<double>(step, change);
        if (!(found > 0.01 * expected && expected > 0))
            return false;
        TensorPrimitives.Add<double>(curvature, Gram(change, order, 1 / found), curvature);
        TensorPrimitives.Add<double>(curvature, Gram(image, order, -1 / expected), curvature);
        return true;
    }

    // The minimiser of gᵀd + ½ dᵀHd over θ + d ≥ 0.
    private static double[] Step(double[] curvature, double[] gradient, double[] theta)
    {
        using Workspace.Frame frame = Workspace.Enter(null);
        Span<double> downhill = frame.Doubles(theta.Length), lower = frame.Doubles(theta.Length), upper = frame.Doubles(theta.Length);
        TensorPrimitives.Negate(gradient, downhill);
        TensorPrimitives.Negate(theta, lower);
        upper.Fill(double.PositiveInfinity);
        var step = new double[theta.Length];
        BoxQuadratic.Maximize(curvature, downhill, lower, upper, step, frame.Workspace);
        return step;
    }

    // The best point so far. Each method leaves the objective at it.
    private sealed class Search(IArchObjective objective, double[] theta)
    {
        private readonly double[] _trial = new double[theta.Length];

        public double Value { get; private set; } = objective.Evaluate(theta);

        public int Evaluations { get; private set; } = 1;

        // Backtracks to Armijo's condition. The objective flattens as θ grows, so a step may multiply the variances by ten at most.
        public bool Along(double[] step, double slope)
        {
            double length = Math.Min(1, 9 * (1 + TensorPrimitives.Sum<double>(theta)) / Math.Max(TensorPrimitives.Sum<double>(step), 1e-300));
            for (int attempt = 0; attempt < (-slope < Negligible ? 2 : 12); attempt++)
            {
                for (int k = 0; k < theta.Length; k++)
                    _trial[k] = Math.Max(theta[k] + (length * step[k]), 0);
                double rise = Rise();
                if (rise < 1e-4 * slope * length)
                    return Accept(rise);
                length *= Math.Clamp(-slope * length / (2 * (rise - (slope * length))), 0.1, 0.5);
            }

            return Stay();
        }

        // Tries each coordinate both ways, by one standard error and by a fifth of one.
        public bool Probe(double[] curvature)
        {
            foreach (double distance in (ReadOnlySpan<double>)[1, -1, 0.2, -0.2])
            {
                for (int k = 0; k < theta.Length; k++)
                {
                    theta.CopyTo(_trial, 0);
                    double error = Math.Sqrt(2 / (Math.Abs(curvature[k * (theta.Length + 1)]) + 1e-100));
                    _trial[k] = Math.Clamp(theta[k] + (distance * error), 0, 1 + (10 * theta[k]));
                    if (_trial[k] != theta[k] && Rise() is < -Negligible and double rise)
                        return Accept(rise);
                }
            }

            return Stay();
        }

        private double Rise()
        {
            Evaluations++;
            return objective.Evaluate(_trial) - Value;
        }

        private bool Accept(double rise)
        {
            _trial.CopyTo(theta, 0);
            Value += rise;
            return true;
        }

        private bool Stay()
        {
            theta.CopyTo(_trial, 0);
            Rise();
            return false;
        }
    }
}
