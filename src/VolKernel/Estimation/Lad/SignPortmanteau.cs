using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using static System.FormattableString;

namespace VolKernel;

/// <summary>
/// The sign portmanteau test. √n r has covariance V = I − c W Q⁻¹ Wᵀ, with W_k = mean x_t ψ_{t−k} and Q = mean x xᵀ. After a quantile fit
/// c = 1/(τ(1 − τ)), which is the paper's 4 for LAD. After least squares the signs are taken about the residuals' median m, and the
/// same expansion gives c = 16 f (E|ε − m| − f σ²), with f the density at m. After a weighted fit, x is the row times its weight.
/// </summary>
internal static class SignPortmanteau
{
    // V's eigenvalues are at most about 1, and sampling error swamps one as small as this.
    private const double SmallestEigenvalue = 0.01;

    public static PortmanteauResult Test(Design design, ReadOnlySpan<double> residuals, double? fitted, int lags, double trimming, Workspace workspace)
    {
        using Workspace.Frame frame = Workspace.Enter(workspace);
        int n = residuals.Length;
        double quantile = fitted ?? 0.5, center = fitted is null ? Robust.Median(residuals, workspace) : 0;
        Span<double> signs = frame.Doubles(n);
        double factor = fitted is null ? LeastSquaresFactor(residuals, center, design.Units.ResponseScale, signs, workspace) : 1 / (quantile * (1 - quantile));
        int ties = Score(residuals, center, quantile, design.Columns, signs);
        double[] r = new double[lags];
        Signs.Autocorrelations(signs, r, quantile, workspace);

        // Coefficients that sit on an atom of the noise have no error of order 1/√n, so V is then the identity.
        List<string> warnings = [];
        Matrix<double> v = Matrix<double>.Build.DenseIdentity(lags);
        if (ties > 0)
            warnings.Add(Invariant($"{ties} of {n} residuals are exact zeros; they were given pseudo-random signs, which weakens the test."));
        else if (Explained(design, signs, lags, trimming, workspace) is { } explained && double.IsFinite(factor))
            v -= factor * explained;
        else if (design.Columns > 0)
            warnings.Add("The effect of estimating the coefficients could not be computed and is ignored, so the test rejects too seldom.");

        Evd<double> spectrum = v.Evd(Symmetricity.Symmetric);
        Vector<double> parts = spectrum.EigenVectors.TransposeThisAndMultiply(Vector<double>.Build.Dense(r));
        int[] kept = [.. Enumerable.Range(0, lags).Where(i => spectrum.EigenValues[i].Real > SmallestEigenvalue)];
        if (kept.Length < lags)
        {
            double least = spectrum.EigenValues.Min(value => value.Real);
            string state = least < 0 ? "indefinite" : "nearly singular";
            warnings.Add(Invariant($"V is {state} (least eigenvalue {least:G3}); the statistic leaves out {lags - kept.Length} of {lags} directions."));
        }

        var test = new TestResult("Sign portmanteau test", n * kept.Sum(i => parts[i] * parts[i] / spectrum.EigenValues[i].Real), Math.Max(kept.Length, 1));
        return new(test, [.. r], [.. v.Diagonal().Select(variance => 1.959964 * Math.Sqrt(Math.Max(variance, SmallestEigenvalue) / n))], [.. warnings]);
    }

    // Writes ψ. Zeros count as positive, but many of them would then pass for autocorrelation; in that case they are split at random so
    // that a share τ of all is negative, and their number is returned.
    private static int Score(ReadOnlySpan<double> residuals, double center, double quantile, int interpolated, Span<double> signs)
    {
        int below = 0, ties = 0;
        foreach (double residual in residuals)
            (below, ties) = (below + (residual < center ? 1 : 0), ties + (residual == center ? 1 : 0));
        bool atom = RegressionParts.HasAtom(ties, interpolated, residuals.Length);
        double share = atom ? ((quantile * residuals.Length) - below) / ties : 0;
        for (int t = 0; t < residuals.Length; t++)
            signs[t] = quantile - (residuals[t] < center || (residuals[t] == center && Jitter.Unit(t) < share) ? 1 : 0);
        return atom ? ties : 0;
    }

    // W Q⁻¹ Wᵀ, or null if Q has no inverse.
    private static Matrix<double>? Explained(Design design, ReadOnlySpan<double> signs, int lags, double trimming, Workspace workspace)
    {
        if (design.Columns == 0)
            return null;
        (Matrix<double> w, Matrix<double> q) =
            trimming > 0 ? TrimmedMoments(design, signs, lags, trimming, workspace) : Moments(design, signs, lags, workspace);
        return DenseAlgebra.Inverse(q) is { } inverse ? (w * inverse).TransposeAndMultiply(w) : null;
    }

    private static (Matrix<double> W, Matrix<double> Q) Moments(Design design, ReadOnlySpan<double> signs, int lags, Workspace workspace)
    {
        using Workspace.Frame frame = Workspace.Enter(workspace);
        int n = design.Rows;
        ReadOnlySpan<double> weights = design.Weights.IsEmpty ? default : design.Weights[..n];
        Span<double> products = frame.Doubles(weights.Length);
        Matrix<double> w = Matrix<double>.Build.Dense(lags, design.Columns);
        for (int lag = 1; lag <= lags; lag++)
        {
            if (!weights.IsEmpty)
                TensorPrimitives.Multiply(weights[lag..], signs[..^lag], products);
            w.SetRow(lag - 1, DenseAlgebra.Project(design, weights.IsEmpty ? signs : products, lag) / n);
        }

        TensorPrimitives.Multiply(weights, weights, products);
        return (w, DenseAlgebra.Gram(design, products) / n);
    }

    private static (Matrix<double> W, Matrix<double> Q) TrimmedMoments(
        Design design, ReadOnlySpan<double> signs, int lags, double trimming, Workspace workspace)
    {
        using Workspace.Frame frame = Workspace.Enter(workspace);
        int n = design.Rows, k = design.Columns;
        Matrix<double> w = Matrix<double>.Build.Dense(lags, k), q = Matrix<double>.Build.Dense(k, k);
        Span<double> column = frame.Doubles(n), products = frame.Doubles(n), scratch = frame.Doubles(n);
        for (int j = 0; j < k; j++)
        {
            for (int t = 0; t < n; t++)
                column[t] = design.Weight(t) * design[t, j];
            for (int lag = 1; lag <= lags; lag++)
            {
                TensorPrimitives.Multiply(column[lag..], signs[..^lag], products);
                w[lag - 1, j] = TrimmedMean(products[..^lag], trimming, scratch) * (n - lag) / n;
            }

            for (int other = 0; other <= j; other++)
            {
                for (int t = 0; t < n; t++)
                    products[t] = column[t] * (design.Weight(t) * design[t, other]);
                q[j, other] = q[other, j] = TrimmedMean(products, trimming, scratch);
            }
        }

        return (w, q);
    }

    // The sum of the values clamped to the outermost that stay, less the clamped copies of those that go.
    private static double TrimmedMean(ReadOnlySpan<double> values, double trimming, Span<double> scratch)
    {
        int cut = (int)(trimming * values.Length);
        double low = Selection.Pair(values, cut, scratch).Value, high = Selection.Pair(values, values.Length - 1 - cut, scratch).Value;
        TensorPrimitives.Clamp(values, low, high, scratch);
        return (TensorPrimitives.Sum<double>(scratch[..values.Length]) - (cut * (low + high))) / (values.Length - (2 * cut));
    }

    private static double LeastSquaresFactor(ReadOnlySpan<double> residuals, double median, double scale, Span<double> scratch, Workspace workspace)
    {
        TensorPrimitives.Divide(residuals, scale, scratch);
        double variance = TensorPrimitives.SumOfSquares<double>(scratch) / scratch.Length;
        TensorPrimitives.Subtract(scratch, median / scale, scratch);
        double distance = TensorPrimitives.SumOfMagnitudes<double>(scratch) / scratch.Length, density = ResidualDensity.Kernel(scratch, 0.5, 0, workspace);
        return 16 * density * (distance - (density * variance));
    }
}
