using System.Collections.Immutable;

namespace VolKernel;

/// <summary>
/// How the moments of one degree of an AR/ARCH model move in a step. For z the vector of <see cref="Monomials"/> in the last p values,
/// E z(t) = D E z(t − 1) + terms of lower degree. The noise's third moment is taken to be zero. Immutable.
/// </summary>
public sealed class MomentMatrix
{
    // 715 monomials of degree 4. The verdicts need no matrix, and have no such limit.
    private const int LargestOrder = 10;

    private readonly double[,] _entries;

    private MomentMatrix(double[,] entries, int[][] monomials, double? radius) =>
        (_entries, Monomials, SpectralRadius) = (entries, [.. monomials.Select(lags => lags.ToImmutableArray())], radius);

    /// <summary>The lags of the factors of each monomial, in rising order: [0, 0, 1, 1] is x²_t x²_{t−1}.</summary>
    public ImmutableArray<ImmutableArray<int>> Monomials { get; }

    /// <summary>The spectral radius; the moments are finite when it is below 1. Null in the rare case that its iteration does not settle.</summary>
    public double? SpectralRadius { get; }

    /// <summary>The coefficient of the earlier monomial <paramref name="column"/> in the mean of the later monomial <paramref name="row"/>.</summary>
    public double this[int row, int column] => _entries[row, column];

    /// <summary>The second- or fourth-moment matrix of a model.</summary>
    /// <param name="model">An AR/ARCH model of order 10 at most.</param>
    /// <param name="degree">2 or 4.</param>
    /// <exception cref="ArgumentException">The model or the degree is not one of those, or the noise lacks the moment.</exception>
    public static MomentMatrix Of(SeriesModel model, int degree)
    {
        ArgumentNullException.ThrowIfNull(model);
        if (Dynamics.Of(model) is not ArArchDynamics dynamics)
            throw Guard.Error($"Moment matrices are those of AR/ARCH models, not of {model.Spec.Volatility}.", nameof(model));
        if (degree is not (2 or 4))
            throw Guard.Error($"degree is {degree}; it must be 2 or 4.", nameof(degree));
        int order = model.Spec.LeadingLags;
        Guard.InRange(order, 1, LargestOrder);
        double kurtosis = degree == 4 ? model.Noise.AbsoluteMoment(4) : 0;
        if (double.IsInfinity(kurtosis))
            throw Guard.Error($"{model.Noise} noise has no fourth moment.", nameof(model));

        // The powers 0 to 4 of the new value have the top-degree conditional means 1, m, m² + S, m³ + 3mS and m⁴ + 6m²S + μ₄S².
        Term[] m = [.. dynamics.Lambda.Select((lambda, i) => new Term(lambda, [i]))], s = [.. dynamics.Alpha.Select((alpha, i) => new Term(alpha, [i, i]))];
        Term[][] powers =
        [
            Product(1), m, [.. Product(1, m, m), .. s], [.. Product(1, m, m, m), .. Product(3, m, s)],
            [.. Product(1, m, m, m, m), .. Product(6, m, m, s), .. Product(kurtosis, s, s)],
        ];
        int[][] monomials = [.. Rising(degree, 0, order)];
        Dictionary<int, int> positions = monomials.Index().ToDictionary(entry => Key(entry.Item), entry => entry.Index);
        var entries = new double[monomials.Length, monomials.Length];
        foreach ((int row, int[] lags) in monomials.Index())
        {
            foreach (Term term in powers[lags.Count(lag => lag == 0)])
                entries[row, positions[Key(term.Lags.Concat(lags.Where(lag => lag > 0).Select(lag => lag - 1)))]] += term.Coefficient;
        }

        return entries.Cast<double>().All(double.IsFinite)
            ? new(entries, monomials, degree == 2 ? dynamics.Persistence : dynamics.FourthMomentRadius(kurtosis).Value)
            : throw Guard.Error($"The coefficients are so large that the matrix overflows.", nameof(model));
    }

    /// <summary>The size and the radius.</summary>
    public override string ToString() => FormattableString.Invariant(
        $"Moment matrix of degree {Monomials[0].Length} on {Monomials.Length} monomials, spectral radius {TextTable.Number(SpectralRadius)}");

    private static int Key(IEnumerable<int> lags) => lags.Order().Aggregate(0, (key, lag) => (key * LargestOrder) + lag);

    private static IEnumerable<int[]> Rising(int length, int from, int order) => length == 0
        ? [[]]
        : Enumerable.Range(from, order - from).SelectMany(lag => Rising(length - 1, lag, order).Select(rest => rest.Prepend(lag).ToArray()));

    private static Term[] Product(double constant, params Term[][] polynomials) => polynomials.Aggregate<Term[], Term[]>(
        [new(constant, [])],
        (left, right) => [.. left.SelectMany(_ => right, (a, b) => new Term(a.Coefficient * b.Coefficient, [.. a.Lags, .. b.Lags]))]);

    private readonly record struct Term(double Coefficient, int[] Lags);
}
