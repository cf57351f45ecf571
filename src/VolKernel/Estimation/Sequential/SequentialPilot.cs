namespace VolKernel;

/// <summary>
/// Finds a Γ with E[1/Γ] ≤ 1/(B ΣΛ)². It adds up y over rows chosen before their y is seen, until every coordinate of their ΣU has
/// reached n₀. That total T is ΣΛ × Σ c|ε| with each c in [0, 1] and Σc ≥ n₀, so E[1/T²] ≤ K/(ΣΛ)²,
/// where K = E[1/(|ε₁| + … + |ε_n₀|)²], and Γ = B² K T² serves. The proof is in docs/sequential.md.
/// </summary>
internal sealed class SequentialPilot(int size, int target, double factor)
{
    // The bar settles where one row in thirty clears it. Any rule keeps the guarantee; a choosy one keeps Γ small.
    private const double Fall = 0.995;
    private const double Rise = 1.156;
    private const double LowestBar = 1e-12;

    /// <summary>ΣU over the chosen rows.</summary>
    public double[] Coverage { get; } = new double[size];

    /// <summary>T, the sum of y over the chosen rows.</summary>
    public double Total { get; set; }

    /// <summary>What a row must add to the least covered coordinate to be chosen.</summary>
    public double Bar { get; set; } = 1;

    /// <summary>The share of the pilot that is done. Zeros alone, which the noise law rules out, do not end it.</summary>
    public double Share => Total > 1e-30 ? Math.Min(Coverage[Neediest()] / target, 1) : 0;

    /// <summary>Γ at the end of the pilot, and a projection of it before.</summary>
    public double Gamma => factor * (Total / Share) * (Total / Share);

    /// <summary>K = ∫ s L(s)^n₀ ds, where L is the Laplace transform of |ε| at E|ε| = 1, by the trapezoid rule in log s.</summary>
    public static double InverseSquareMoment(NoiseLaw noise, int count)
    {
        const double Step = 0.4;

        // Below the first node L is nearly 1, and the terms are a geometric series.
        double meanAbsolute = noise.AbsoluteMoment(1), first = 2e-3 / count, sum = first * first / (Math.Exp(2 * Step) - 1), term = sum;
        for (double s = first; term >= 1e-10 * sum; s *= Math.Exp(Step))
        {
            term = s * s * Math.Pow(noise.Expectation(x => Math.Exp(-s * Math.Abs(x) / meanAbsolute)), count);
            sum += term;
        }

        return Step * sum;
    }

    /// <summary>Takes a row, and says whether the pilot is over.</summary>
    public bool Add(ReadOnlySpan<double> row, double response)
    {
        if (row[Neediest()] < Bar)
        {
            Bar = Math.Max(Bar * Fall, LowestBar);
            return false;
        }

        Bar = Math.Min(Bar * Rise, 1);
        Total += response;
        for (int i = 0; i < row.Length; i++)
            Coverage[i] += row[i];
        return Share == 1;
    }

    private int Neediest()
    {
        int neediest = 0;
        for (int i = 1; i < Coverage.Length; i++)
            neediest = Coverage[i] < Coverage[neediest] ? i : neediest;
        return neediest;
    }
}
