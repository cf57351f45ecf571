using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>A series centred and divided by a robust scale, which makes every later step independent of its unit.</summary>
internal sealed class ArchSeries
{
    private const double SparseShare = 0.2;
    private const double HaltedShare = 0.01;
    private const int ShortestHalt = 10;
    private const double HuberLimit = 1.345;

    // Far beyond where the size of an outlier matters, and small enough that fourth powers stay finite.
    private const double Largest = 1e50;

    public ArchSeries(ReadOnlySpan<double> series, MeanMethod mean, Workspace workspace)
    {
        Values = new double[series.Length];
        Center = mean == MeanMethod.Zero ? 0 : Selection.Median(series, Values);
        TensorPrimitives.Subtract(series, Center, Values);
        TensorPrimitives.Abs<double>(Values, Values);
        (int ties, int halted) = CountZeros(Values);
        bool sparse = ties > SparseShare * series.Length, halts = halted > HaltedShare * series.Length && 10L * halted > ties;
        IsCoarse = sparse && HasGap(Values, ties, workspace);
        Flat = halts || (sparse && !IsCoarse) || 2L * ties >= series.Length ? ties : 0;

        Scale = Selection.Quantile(Values, 0.5 + (0.5 * Flat / (series.Length - 1)), Values) / Robust.NormalMad;
        if (Scale is not (> 1e-140 and < 1e140))
            throw Guard.Error($"The series has a scale of {Scale:G3}, whose square is outside the range of a double; rescale it.", nameof(series));
        TensorPrimitives.Subtract(series, Center, Values);
        TensorPrimitives.Divide(Values, Scale, Values);
        TensorPrimitives.Clamp(Values, -Largest, Largest, Values);

        if (Flat == 0 && mean == MeanMethod.Median)
        {
            CenterError = Scale * MedianError(Values, workspace);
        }
        else if (Flat == 0 && mean == MeanMethod.Constant)
        {
            (double shift, double error) = HuberLocation(Values);
            TensorPrimitives.Subtract(Values, shift, Values);
            (Center, CenterError) = (Center + (Scale * shift), Scale * error);
        }

        Squares = new double[series.Length];
        TensorPrimitives.Multiply<double>(Values, Values, Squares);
    }

    /// <summary>(y − centre)/scale.</summary>
    public double[] Values { get; }

    /// <summary>The squares of the values.</summary>
    public double[] Squares { get; }

    public double Center { get; }

    /// <summary>The standard error of the centre, or NaN.</summary>
    public double CenterError { get; } = double.NaN;

    /// <summary>The median distance from the centre, of the values that are not flat, as a normal standard deviation.</summary>
    public double Scale { get; }

    /// <summary>
    /// The number of values exactly at the centre if they are left out; else zero. Days without a trade say nothing about the volatility,
    /// and a halt would pass for a strong ARCH effect. Small moves lost to rounding do say that the volatility is low, so they stay in
    /// unless they are enough to collapse the robust scale.
    /// </summary>
    public int Flat { get; }

    /// <summary>Whether over a fifth of the values are rounded to the centre, as for a price of a few ticks.</summary>
    public bool IsCoarse { get; }

    // All the zeros, and those in runs long enough to be a halt.
    private static (int Ties, int Halted) CountZeros(ReadOnlySpan<double> distances)
    {
        int ties = 0, halted = 0;
        while (distances.IndexOf(0.0) is >= 0 and int start)
        {
            int run = distances[start..].IndexOfAnyExcept(0.0) is >= 0 and int length ? length : distances.Length - start;
            (ties, halted) = (ties + run, halted + (run >= ShortestHalt ? run : 0));
            distances = distances[(start + run)..];
        }

        return (ties, halted);
    }

    // Rounding leaves a gap around the centre. Without one, the smallest twentieth of the moves ends near a tenth of their median.
    private static bool HasGap(ReadOnlySpan<double> distances, int ties, Workspace workspace)
    {
        using Workspace.Frame frame = Workspace.Enter(workspace);
        Span<double> scratch = frame.Doubles(distances.Length);
        double still = (double)ties / (distances.Length - 1);
        return Selection.Quantile(distances, still + (0.05 * (1 - still)), scratch) > 0.25 * Selection.Quantile(distances, (1 + still) / 2, scratch);
    }

    // Under symmetric noise the clipped deviations are martingale differences, so the sandwich needs no autocovariances.
    [MethodImpl(Lanes.Hot)]
    private static (double Location, double Error) HuberLocation(ReadOnlySpan<double> values)
    {
        double location = 0;
        for (int iteration = 0; ; iteration++)
        {
            double sum = 0, squares = 0;
            int inside = 0;
            foreach (double value in values)
            {
                double clipped = double.MinNative(double.MaxNative(value - location, -HuberLimit), HuberLimit);
                (sum, squares, inside) = (sum + clipped, squares + (clipped * clipped), inside + (Math.Abs(clipped) < HuberLimit ? 1 : 0));
            }

            double slope = Math.Max(inside, values.Length / 2.0), step = sum / slope;
            location += step;
            if (Math.Abs(step) < 1e-10 || iteration == 100)
                return (location, Math.Sqrt(squares) / slope);
        }
    }

    // 1/(2 f(0) √n), with 1/f(0) from the spacing of two quantiles about Hall and Sheather's bandwidth apart.
    private static double MedianError(ReadOnlySpan<double> values, Workspace workspace)
    {
        double half = Math.Min(1 / Math.Cbrt(values.Length), 0.4);
        double spacing = Robust.Quantile(values, 0.5 + half, workspace) - Robust.Quantile(values, 0.5 - half, workspace);
        return spacing > 0 ? spacing / (4 * half * Math.Sqrt(values.Length)) : double.NaN;
    }
}
