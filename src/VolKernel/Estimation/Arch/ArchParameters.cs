using System.Numerics.Tensors;

namespace VolKernel;

/// <summary>
/// ω, α and θ in the caller's units, with standard errors. To first order log ω̂ − log ω = η − ēᵀ(θ̂ − θ), where η is the error of the
/// scale at the true θ. The weights are centred, so η is uncorrelated with θ̂, and the delta method gives the rest.
/// </summary>
internal sealed class ArchParameters
{
    public ArchParameters(ArchEstimate estimate, ArchScale convention)
    {
        ArchResiduals residuals = estimate.Residuals;
        ArchSeries series = residuals.Sample.Series;
        double[] theta = estimate.Theta, factor = residuals.Information(theta.Length);
        double kappa = Cholesky.Factor(factor, theta.Length) < 0 ? estimate.Kappa() : double.NaN, unit = series.Scale * series.Scale;
        (double level, double levelVariance, double[] means) = Level(residuals, theta.Length, convention);

        // The variance of aᵀθ̂.
        double Variance(double[] a)
        {
            Cholesky.SolveLower(factor, a);
            return kappa * TensorPrimitives.SumOfSquares<double>(a);
        }

        Omega = level * unit;
        OmegaError = Omega * Math.Sqrt(levelVariance + Variance([.. means]));
        (Theta, Alpha) = ([.. theta.Select(value => value / unit)], [.. theta.Select(value => value * level)]);
        (ThetaErrors, AlphaErrors) = (new double[theta.Length], new double[theta.Length]);
        for (int k = 0; k < theta.Length; k++)
        {
            double own = theta[k], interior = own > 0 ? 1 : double.NaN;
            ThetaErrors[k] = interior * Math.Sqrt(Variance([.. means.Select((_, j) => j == k ? 1.0 : 0)])) / unit;
            double throughTheta = Variance([.. means.Select((mean, j) => (j == k ? 1 : 0) - (own * mean))]);
            AlphaErrors[k] = interior * level * Math.Sqrt(throughTheta + (own * own * levelVariance));
        }
    }

    public double Omega { get; }

    public double OmegaError { get; }

    public double[] Alpha { get; }

    public double[] AlphaErrors { get; }

    public double[] Theta { get; }

    public double[] ThetaErrors { get; }

    // The squared scale of the noise, the variance of η, and ē. Flat values count as noise that is zero.
    private static (double Level, double Variance, double[] Means) Level(ArchResiduals residuals, int order, ArchScale convention)
    {
        using Workspace.Frame frame = Workspace.Enter(residuals.Workspace);
        ArchSample sample = residuals.Sample;
        double limit = convention == ArchScale.Robust ? ArchResiduals.ScaleLimit : double.PositiveInfinity;
        Span<double> inside = frame.Doubles(sample.Rows), scores = frame.Doubles(sample.Rows);
        residuals.SquaresUpTo(limit, inside);
        TensorPrimitives.Min(residuals.Squares, limit, scores);
        double mean = TensorPrimitives.Sum<double>(scores) / sample.Count, slope = TensorPrimitives.Sum<double>(inside);
        TensorPrimitives.MultiplyAdd(sample.Used, -mean, scores, scores);
        TensorPrimitives.Divide(scores, slope, scores);

        int length = sample.Series.Values.Length;
        double moving = 1 - ((double)sample.Series.Flat / length);
        return (
            residuals.SquaredScale * moving * (convention == ArchScale.Robust ? 1 : mean),
            TensorPrimitives.SumOfSquares<double>(scores) + ((1 - moving) / (moving * length)),
            residuals.MeanElasticities(inside, order));
    }
}
