using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace VolKernel;

/// <summary>
/// The covariance of a regression's coefficients. It is kept in standard units, where it is well scaled, with the linear map to the
/// caller's: coefficient j is factor_j × β_j, and the intercept first loses Σ offset_j β_j.
/// </summary>
internal sealed class CoefficientCovariance
{
    private readonly Matrix<double> _standard;
    private readonly double[] _factors, _offsets;

    private CoefficientCovariance(Matrix<double> standard, DesignUnits units)
    {
        _standard = standard;
        (_factors, _offsets) = (new double[standard.RowCount], new double[standard.RowCount]);
        for (int j = 0; j < _factors.Length; j++)
            (_factors[j], _offsets[j]) = (units.Factor(j), units.Offset(j));
    }

    /// <summary>Wraps a covariance in standard units, if there is one.</summary>
    public static CoefficientCovariance? Of(Matrix<double>? standard, DesignUnits units) => standard is null ? null : new(standard, units);

    /// <summary>
    /// For a quantile fit, on the rows times their weights: τ(1 − τ) H⁻¹ J H⁻¹ with J = Σ x xᵀ and Powell's H = Σ K(r) x xᵀ, and
    /// τ(1 − τ) J⁻¹/f² for noise that is identically distributed. Both are null if the residuals have no density.
    /// </summary>
    public static (CoefficientCovariance? Sandwich, CoefficientCovariance? Iid) OfQuantile(
        Design design, ReadOnlySpan<double> residuals, ReadOnlySpan<int> basis, double quantile, Workspace workspace)
    {
        using Workspace.Frame frame = Workspace.Enter(workspace);
        Span<double> kernel = frame.Doubles(design.Rows), squares = frame.Doubles(design.Weights.IsEmpty ? 0 : design.Rows);
        int count = 0;
        for (int i = 0; i < design.Rows; i++)
        {
            if (design.Weight(i) > 0)
                kernel[count++] = design.Weight(i) * residuals[i];
        }

        double density = ResidualDensity.Kernel(kernel[..count], quantile, design.Columns, workspace), variance = quantile * (1 - quantile);
        if (!(density > 0) || design.Columns == 0)
            return default;
        for (int i = squares.Length - 1; i >= 0; i--)
        {
            squares[i] = design.Weight(i) * design.Weight(i);
            kernel[i] = design.Weight(i) > 0 ? kernel[--count] * squares[i] : 0;
        }

        // A basis row has a zero residual by construction, and tends to have high leverage: at the kernel's peak it would swell H.
        foreach (int row in basis)
            kernel[row] = density * design.Weight(row) * design.Weight(row);
        Matrix<double> meat = DenseAlgebra.Gram(design, squares);
        Matrix<double>? bread = DenseAlgebra.Inverse(DenseAlgebra.Gram(design, kernel));
        return (Of(bread?.Multiply(meat).Multiply(bread).Multiply(variance), design.Units),
            Of(DenseAlgebra.Inverse(meat)?.Multiply(variance / density / density), design.Units));
    }

    /// <summary>The standard errors in the caller's units; NaN for each if there is no covariance.</summary>
    public static double[] Errors(CoefficientCovariance? covariance, int count)
    {
        double[] errors = new double[count];
        for (int j = 0; j < count; j++)
            errors[j] = covariance is null ? double.NaN : covariance._factors[j] * Math.Sqrt(j > 0 ? covariance._standard[j, j] : covariance.FirstVariance());
        return errors;
    }

    /// <summary>dᵀ (A C Aᵀ)⁻¹ d, for restrictions A given row after row and their discrepancies d; NaN if the rows are dependent.</summary>
    public double Wald(ReadOnlySpan<double> restrictions, double[] discrepancies)
    {
        int k = _factors.Length;
        Matrix<double> map = Matrix<double>.Build.Dense(discrepancies.Length, k);
        Vector<double> scaled = Vector<double>.Build.Dense(discrepancies.Length);
        double[] row = new double[k];
        for (int i = 0; i < discrepancies.Length; i++)
        {
            TensorPrimitives.Multiply(restrictions.Slice(i * k, k), _factors, row);
            TensorPrimitives.MultiplyAdd<double>(_offsets, -row[0], row, row);
            double size = BasisInverse.Largest(row);
            map.SetRow(i, [.. row.Select(entry => entry / size)]);
            scaled[i] = discrepancies[i] / size;
        }

        return DenseAlgebra.Inverse((map * _standard).TransposeAndMultiply(map)) is { } inverse ? scaled * (inverse * scaled) : double.NaN;
    }

    private double FirstVariance()
    {
        Vector<double> row = -Vector<double>.Build.Dense(_offsets);
        row[0] = 1;
        return row * (_standard * row);
    }
}
