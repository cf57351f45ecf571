namespace VolKernel;

/// <summary>
/// Least squares of y on U with the weights of Burkatovskaya, Vorobeychikov and Sergeeva. Each weight v is chosen from U and the past
/// so that Γ Σ v²‖U‖² keeps pace with ν, the least eigenvalue of C = Σ v U Uᵀ.
/// </summary>
internal sealed class GuaranteedRegression(int size)
{
    private const double NewDirection = 1e-10;
    private const int RowsBetweenDecompositions = 1024;

    private readonly double[] _coordinates = new double[size];

    /// <summary>The factor Γ.</summary>
    public double Gamma { get; private set; }

    /// <summary>The rows seen, whatever their weight.</summary>
    public long Rows { get; private set; }

    /// <summary>The rank of C.</summary>
    public int Rank { get; private set; }

    /// <summary>Γ Σ v²‖U‖², from the row that completed the rank. It equals ν until the last row.</summary>
    public double Spent { get; private set; }

    /// <summary>ν, which is zero while C is singular.</summary>
    public double Least => Rank < size ? 0 : Math.Max(Eigen.Values[0], 0);

    /// <summary>The upper triangle of C.</summary>
    public double[] Information { get; } = new double[size * size];

    /// <summary>Σ v y U.</summary>
    public double[] Moments { get; } = new double[size];

    /// <summary>The upper triangle of Σ v² y² U Uᵀ, for the standard errors.</summary>
    public double[] Scatter { get; } = new double[size * size];

    public RankOneEigen Eigen { get; } = new(size);

    /// <summary>Forgets every row.</summary>
    public void Start(double gamma)
    {
        Resume(gamma, 0, 0, 0);
        Array.Clear(Information);
        Array.Clear(Moments);
        Array.Clear(Scatter);
        Eigen.Decompose(Information);
    }

    /// <summary>Sets everything but the arrays.</summary>
    public void Resume(double gamma, long rows, int rank, double spent) => (Gamma, Rows, Rank, Spent) = (gamma, rows, rank, spent);

    /// <summary>Takes a row, and says whether ν has reached the threshold, at which that row's weight is cut.</summary>
    public bool Add(ReadOnlySpan<double> row, double response, double threshold)
    {
        // Rounding in the rotations would otherwise build up without limit.
        if (++Rows % RowsBetweenDecompositions == 0)
            Eigen.Decompose(Information);
        Span<double> z = _coordinates;
        Eigen.Project(row, z);
        double squaredNorm = SumOfSquares(row), cost = Gamma * squaredNorm;
        if (Rank < size && SumOfSquares(z[..(size - Rank)]) <= NewDirection * squaredNorm)
            return false;
        if (Rank < size && ++Rank < size)
        {
            Accumulate(1 / Math.Sqrt(cost), row, response);
            return false;
        }

        var equation = new SecularEquation(Eigen.Values, z);
        double weight = equation.BalancedWeight(cost).Weight, room = threshold - Eigen.Values[0];
        bool isLast = cost * weight * weight >= room;
        if (isLast)
            weight = room > 0 ? Math.Clamp(equation.WeightForRise(room), 0, weight) : 0;
        Spent += cost * weight * weight;
        Accumulate(weight, row, response);
        return isLast;
    }

    /// <summary>C⁻¹ Σ v y U, and the diagonal of C⁻¹ (Σ v² y² U Uᵀ) C⁻¹. It needs ν above zero.</summary>
    public (double[] Estimates, double[] Sandwich) Solve()
    {
        double[] estimates = new double[size], sandwich = new double[size], inverse = new double[size];
        for (int i = 0; i < size; i++)
        {
            for (int j = 0; j < size; j++)
            {
                inverse[j] = Eigen.Entry(i, j, ofInverse: true);
                estimates[i] += inverse[j] * Moments[j];
                for (int k = 0; k <= j; k++)
                    sandwich[i] += (k == j ? 1 : 2) * inverse[k] * inverse[j] * Scatter[(k * size) + j];
            }
        }

        return (estimates, sandwich);
    }

    // A plain loop adds in the same order at every vector width, so a saved state resumes alike on any machine.
    private static double SumOfSquares(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value * value;
        return sum;
    }

    private void Accumulate(double weight, ReadOnlySpan<double> row, double response)
    {
        for (int i = 0; i < row.Length; i++)
        {
            double weighted = weight * row[i], moment = weighted * response, scatter = moment * weight * response;
            Moments[i] += moment;
            for (int j = i; j < row.Length; j++)
            {
                Information[(i * size) + j] += weighted * row[j];
                Scatter[(i * size) + j] += scatter * row[j];
            }
        }

        Eigen.Add(weight, _coordinates);
    }
}
