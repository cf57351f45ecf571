namespace VolKernel;

/// <summary>
/// Cholesky factorisation on spans, for the tiny row-major matrices inside iterations that must not allocate.
/// Dense work that grows with the number of columns goes through Math.NET's provider instead.
/// </summary>
internal static class Cholesky
{
    /// <summary>Overwrites the lower triangle of a symmetric matrix with its factor L.</summary>
    /// <returns>−1, or the first row whose pivot is not above <paramref name="tolerance"/> times its diagonal entry.</returns>
    public static int Factor(Span<double> matrix, int size, double tolerance = 1e-13)
    {
        for (int i = 0; i < size; i++)
        {
            Span<double> row = matrix.Slice(i * size, i + 1);
            for (int j = 0; j <= i; j++)
            {
                double sum = row[j];
                for (int k = 0; k < j; k++)
                    sum -= row[k] * matrix[(j * size) + k];
                if (j < i)
                    row[j] = sum / matrix[(j * size) + j];
                else if (sum > tolerance * Math.Abs(row[i]))
                    row[i] = Math.Sqrt(sum);
                else
                    return i;
            }
        }

        return -1;
    }

    /// <summary>Overwrites b with L⁻¹ b.</summary>
    public static void SolveLower(ReadOnlySpan<double> factor, Span<double> b)
    {
        for (int i = 0; i < b.Length; i++)
        {
            double sum = b[i];
            for (int k = 0; k < i; k++)
                sum -= factor[(i * b.Length) + k] * b[k];
            b[i] = sum / factor[(i * b.Length) + i];
        }
    }

    /// <summary>Overwrites b with (L Lᵀ)⁻¹ b.</summary>
    public static void Solve(ReadOnlySpan<double> factor, Span<double> b)
    {
        SolveLower(factor, b);
        for (int i = b.Length - 1; i >= 0; i--)
        {
            double sum = b[i];
            for (int k = i + 1; k < b.Length; k++)
                sum -= factor[(k * b.Length) + i] * b[k];
            b[i] = sum / factor[(i * b.Length) + i];
        }
    }
}
