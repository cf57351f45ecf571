using System.Collections.Immutable;
using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace VolKernel;

/// <summary>Everything that goes into a <see cref="RegressionFit"/>, in the caller's units. A null quantile means least squares.</summary>
internal sealed record RegressionParts(
    string[] Names, double[] Coefficients, double? Quantile, QuantileEstimate Estimate, double[] Residuals, double[] Dual, int[] Basis,
    CoefficientCovariance? Sandwich, CoefficientCovariance? Iid, ImmutableArray<string> Warnings)
{
    public double[] Errors => CoefficientCovariance.Errors(Sandwich, Names.Length);

    /// <summary>Fits a quantile from a start, which may be empty.</summary>
    public static RegressionParts ByQuantile(
        Design design, double quantile, ReadOnlySpan<double> start, CoefficientNames names, Workspace workspace, CancellationToken cancellationToken)
    {
        double[] coefficients = new double[design.Columns], dual = GC.AllocateUninitializedArray<double>(design.Rows);
        double[] residuals = GC.AllocateUninitializedArray<double>(design.Rows);
        int[] basis = new int[design.Columns];
        QuantileEstimate estimate =
            QuantileSolver.Estimate(design, quantile, start, coefficients, new(dual, residuals, basis), names, workspace, cancellationToken);
        Array.Sort(basis);
        foreach (int row in basis)
            residuals[row] = 0;
        (CoefficientCovariance? sandwich, CoefficientCovariance? iid) = CoefficientCovariance.OfQuantile(design, residuals, basis, quantile, workspace);
        TensorPrimitives.Multiply(residuals, design.Units.ResponseScale, residuals);
        ImmutableArray<string> warnings = [.. Caveats(estimate, residuals, basis.Length, sandwich is null && basis.Length > 0)];
        return new(names.All(design.Columns), coefficients, quantile, estimate, residuals, dual, basis, sandwich, iid, warnings);
    }

    /// <summary>
    /// Fits unweighted least squares by the normal equations, refined on the residuals, which restores the digits that they lose.
    /// The sandwich is White's, scaled by n/(n − k).
    /// </summary>
    public static RegressionParts ByLeastSquares(Design design, CoefficientNames names, Workspace workspace)
    {
        int n = design.Rows, k = design.Columns;
        double[] beta = new double[k], coefficients = new double[k], residuals = design.Response[..n].ToArray();
        Matrix<double>? gram = k > 0 ? DenseAlgebra.Gram(design, default) : null;
        Matrix<double>? inverse = gram is null ? null
            : DenseAlgebra.Inverse(gram) ?? throw design.Units.Collinear(DenseAlgebra.NullCombination(gram), names.All(k));
        for (int round = 0; round < 3 && inverse is not null; round++)
        {
            double[] step = (inverse * DenseAlgebra.Project(design, residuals)).ToArray();
            TensorPrimitives.Add<double>(beta, step, beta);
            for (int start = 0; start < n; start += Design.Block)
            {
                Span<double> block = residuals.AsSpan(start, Math.Min(Design.Block, n - start));
                for (int j = 0; j < k; j++)
                    TensorPrimitives.MultiplyAdd(design.ColumnBlock(j, start, block.Length), -step[j], block, block);
            }
        }

        using Workspace.Frame frame = Workspace.Enter(workspace);
        Span<double> squares = frame.Doubles(n);
        TensorPrimitives.Multiply<double>(residuals, residuals, squares);
        double sum = TensorPrimitives.Sum<double>(squares), scale = design.Units.ResponseScale;
        Matrix<double>? sandwich = inverse?.Multiply(DenseAlgebra.Gram(design, squares)).Multiply(inverse).Multiply((double)n / (n - k));
        design.Units.ToCaller(beta, coefficients);
        TensorPrimitives.Multiply(residuals, scale, residuals);
        return new(
            names.All(k), coefficients, null, new(sum * scale * scale, converged: true, isUnique: true, pivots: 0), residuals, [], [],
            CoefficientCovariance.Of(sandwich, design.Units), CoefficientCovariance.Of(inverse?.Multiply(sum / (n - k)), design.Units), []);
    }

    /// <summary>Whether so many residuals are exactly zero, beyond those interpolated, that theory for continuous noise fails.</summary>
    public static bool HasAtom(int zeros, int interpolated, int rows) => zeros - interpolated > Math.Max(2, 0.5 * Math.Sqrt(rows));

    private static IEnumerable<string> Caveats(QuantileEstimate estimate, double[] residuals, int interpolated, bool noErrors)
    {
        if (!estimate.Converged)
            yield return "This vertex could not be proved optimal: the columns are nearly collinear, or the weights too far apart.";
        if (!estimate.IsUnique)
            yield return "The solution is not unique: other coefficients reach the same objective.";
        int zeros = residuals.Count(residual => residual == 0), rows = residuals.Length;
        string effect = noErrors ? "there are no standard errors" : "the standard errors, which assume continuous noise, are only a guide";
        if (zeros == rows)
            yield return "The fit is perfect: every residual is zero, so there are no standard errors.";
        else if (2 * zeros > rows && zeros > interpolated)
            yield return Invariant($"Over half of the residuals ({zeros} of {rows}) are exact zeros, as for an illiquid asset; {effect}.");
        else if (HasAtom(zeros, interpolated, rows))
            yield return Invariant($"{zeros} of {rows} residuals are exact zeros, as with rounded data; {effect}.");
        else if (noErrors)
            yield return "There are no standard errors: too few residuals lie near the fit, or the columns are nearly collinear.";
    }
}
