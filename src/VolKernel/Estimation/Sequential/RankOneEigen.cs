namespace VolKernel;

/// <summary>
/// The eigenvalues and eigenvectors of a small symmetric matrix that grows by rank-one terms. In the old eigenvectors' basis the new
/// matrix is nearly diagonal, so two or three sweeps of Jacobi rotations finish it. Nothing is allocated after construction.
/// </summary>
internal sealed class RankOneEigen(int size)
{
    private const int MostSweeps = 60;

    // An entry below 1e-13 of its two eigenvalues is dropped, which usually saves a sweep.
    private const double SquaredTolerance = 1e-26;

    private readonly double[] _work = new double[size * size];

    /// <summary>The eigenvalues in ascending order.</summary>
    public double[] Values { get; } = new double[size];

    /// <summary>The eigenvectors, one a row.</summary>
    public double[] Vectors { get; } = new double[size * size];

    /// <summary>Decomposes a matrix afresh, of which only the upper triangle is read.</summary>
    public void Decompose(ReadOnlySpan<double> matrix)
    {
        matrix.CopyTo(_work);
        Array.Clear(Vectors);
        for (int i = 0; i < size; i++)
            (Vectors[(i * size) + i], Values[i]) = (1, matrix[(i * size) + i]);
        Diagonalize();
    }

    /// <summary>The coordinates of a vector along the eigenvectors.</summary>
    public void Project(ReadOnlySpan<double> vector, Span<double> coordinates)
    {
        for (int i = 0; i < size; i++)
        {
            double sum = 0;
            for (int k = 0; k < vector.Length; k++)
                sum += Vectors[(i * size) + k] * vector[k];
            coordinates[i] = sum;
        }
    }

    /// <summary>Adds weight × u uᵀ, given the coordinates of u from <see cref="Project"/>.</summary>
    public void Add(double weight, ReadOnlySpan<double> coordinates)
    {
        for (int i = 0; i < size; i++)
        {
            double scaled = weight * coordinates[i];
            Values[i] += scaled * coordinates[i];
            for (int j = i + 1; j < size; j++)
                _work[(i * size) + j] = scaled * coordinates[j];
        }

        Diagonalize();
    }

    /// <summary>Entry (i, j) of the matrix, or of its inverse.</summary>
    public double Entry(int i, int j, bool ofInverse)
    {
        double sum = 0;
        for (int k = 0; k < size; k++)
            sum += Vectors[(k * size) + i] * Vectors[(k * size) + j] * (ofInverse ? 1 / Values[k] : Values[k]);
        return sum;
    }

    private static void Turn(ref double a, ref double b, double cos, double sin) => (a, b) = ((cos * a) - (sin * b), (sin * a) + (cos * b));

    private void Diagonalize()
    {
        bool turned = true;
        for (int sweep = 0; turned && sweep < MostSweeps; sweep++)
        {
            turned = false;
            for (int p = 0; p < size; p++)
            {
                for (int q = p + 1; q < size; q++)
                    turned |= Rotate(p, q);
            }
        }

        for (int i = 1; i < size; i++)
        {
            for (int j = i; j > 0 && Values[j] < Values[j - 1]; j--)
            {
                (Values[j], Values[j - 1]) = (Values[j - 1], Values[j]);
                for (int k = j * size; k < (j + 1) * size; k++)
                    (Vectors[k], Vectors[k - size]) = (Vectors[k - size], Vectors[k]);
            }
        }
    }

    private bool Rotate(int p, int q)
    {
        double[] work = _work, values = Values, vectors = Vectors;
        double entry = work[(p * size) + q], square = entry * entry, gap = values[q] - values[p];
        if (square <= SquaredTolerance * Math.Abs(values[p] * values[q]))
            return false;

        // Below an angle of 1e-8 the cosine rounds to 1, and both square roots can be skipped.
        bool isSmall = square < 1e-16 * gap * gap;
        double tan = isSmall ? entry / gap : 2 * entry / (gap + Math.CopySign(Math.Sqrt((gap * gap) + (4 * square)), gap));
        double cos = isSmall ? 1 : 1 / Math.Sqrt(1 + (tan * tan)), sin = tan * cos;
        (values[p], values[q], work[(p * size) + q]) = (values[p] - (tan * entry), values[q] + (tan * entry), 0);
        for (int k = 0; k < size; k++)
        {
            if (k != p && k != q)
                Turn(ref work[k < p ? (k * size) + p : (p * size) + k], ref work[k < q ? (k * size) + q : (q * size) + k], cos, sin);
            Turn(ref vectors[(p * size) + k], ref vectors[(q * size) + k], cos, sin);
        }

        return true;
    }
}
