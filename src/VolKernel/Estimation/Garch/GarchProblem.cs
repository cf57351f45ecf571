namespace VolKernel;

/// <summary>What the search climbs: the <see cref="Likelihood"/> in <see cref="Coordinates"/>, less a penalty while the persistence is held.</summary>
internal ref struct GarchProblem
{
    public Likelihood Likelihood;
    public Coordinates Coordinates;

    private readonly Span<double> _canonical;
    private readonly Span<double> _canonicalGradient;
    private readonly Span<double> _jacobian;
    private readonly Span<double> _product;
    private readonly Span<double> _lawShape;
    private readonly CancellationToken _cancellationToken;
    private NoiseLaw? _law;

    public GarchProblem(in ParameterLayout layout, Likelihood likelihood, Coordinates coordinates, Workspace.Frame frame, CancellationToken cancellationToken)
    {
        (Layout, Workspace, _cancellationToken) = (layout, frame.Workspace, cancellationToken);
        Likelihood = likelihood;
        Coordinates = coordinates;
        Gradient = frame.Doubles(layout.Count);
        Information = frame.Doubles(layout.Count * layout.Count);
        _canonical = frame.Doubles(layout.Count);
        _canonicalGradient = frame.Doubles(layout.Count);
        _jacobian = frame.Doubles(Information.Length);
        _product = frame.Doubles(Information.Length);
        _lawShape = frame.Doubles(layout.Count - layout.Shape);
    }

    public ParameterLayout Layout { get; }

    public Workspace Workspace { get; }

    /// <summary>The gradient at the point of the last <see cref="Differentiate"/>.</summary>
    public Span<double> Gradient { get; }

    /// <summary>Minus the Hessian there.</summary>
    public Span<double> Information { get; }

    /// <summary>How many times the likelihood was evaluated.</summary>
    public int Evaluations { get; private set; }

    /// <summary>The highest summit found besides the best; null until other starts have been explored.</summary>
    public double? RunnerUp { get; set; }

    /// <summary>The augmented Lagrangian's term Multiplier × c + Stiffness × c²/2, with c = P − Target; none while Stiffness is zero.</summary>
    public (double Target, double Multiplier, double Stiffness) Penalty { get; set; }

    /// <summary>Whether the objective is −∞ beyond <see cref="PersistenceBound.Most"/>.</summary>
    public bool StaysStationary { get; set; }

    /// <summary>The noise law of a robust fit, which its layout does not hold.</summary>
    public NoiseLaw? Noise { get; set; }

    /// <summary>The objective at x, or −∞.</summary>
    public double Value(scoped ReadOnlySpan<double> x)
    {
        _cancellationToken.ThrowIfCancellationRequested();
        Evaluations++;
        double value = Likelihood.Value(Canonical(x));
        if (StaysStationary && !(Persistence(x) <= PersistenceBound.Most))
            return double.NegativeInfinity;
        if (Penalty.Stiffness == 0)
            return value;
        double excess = Persistence(x) - Penalty.Target;
        return double.IsFinite(excess) ? value - (excess * (Penalty.Multiplier + (0.5 * Penalty.Stiffness * excess))) : double.NegativeInfinity;
    }

    /// <summary>Sets <see cref="Gradient"/> and <see cref="Information"/> at x, the point of the last <see cref="Value"/>.</summary>
    /// <returns>Whether they are finite.</returns>
    public bool Differentiate(scoped ReadOnlySpan<double> x)
    {
        Likelihood.Differentiate(Gradient, Information);
        if (!Coordinates.IsCanonical)
            ApplyChainRule(x);
        double total = 0;
        foreach (ref double entry in Information)
            total += entry = -entry;
        if (Penalty.Stiffness != 0)
            AddPenalty(x);
        foreach (double slope in Gradient)
            total += slope;
        return double.IsFinite(total);
    }

    /// <summary>The sum of the outer products of the terms' gradients, at the point of the last <see cref="Differentiate"/>.</summary>
    public void OuterProduct(Span<double> matrix)
    {
        Likelihood.OuterProduct(matrix);
        if (!Coordinates.IsCanonical)
            Congruence(matrix);
    }

    /// <summary>Terekh's P at x.</summary>
    public double Persistence(scoped ReadOnlySpan<double> x)
    {
        Span<double> canonical = Canonical(x);
        foreach (ref double coefficient in canonical[Layout.Plus..Layout.Beta])
            coefficient /= Coordinates.NewsFactor;
        return VolKernel.Persistence.Of(Layout, canonical, Noise ?? Law(canonical[Layout.Shape..]));
    }

    // The law is kept while its shape stays, and with it the moments that it found by quadrature.
    private NoiseLaw Law(scoped ReadOnlySpan<double> shape)
    {
        if (_law is null || !shape.SequenceEqual(_lawShape))
            _law = Layout.Spec.Noise.Law(shape);
        shape.CopyTo(_lawShape);
        return _law;
    }

    private readonly Span<double> Canonical(scoped ReadOnlySpan<double> x)
    {
        x.CopyTo(_canonical);
        if (Coordinates.IsCanonical)
            return _canonical;
        ReadOnlySpan<HyperDual> point = Coordinates.Canonical(x);
        for (int k = 0; k < x.Length; k++)
            _canonical[k] = point[k].Value;
        return _canonical;
    }

    // Row i of the Jacobian holds the derivatives of the canonical parameters in coordinate i. Only a fixed ω or news parameter mixes coordinates.
    private readonly void ApplyChainRule(scoped ReadOnlySpan<double> x)
    {
        int size = x.Length;
        Gradient.CopyTo(_canonicalGradient);
        Gradient.Clear();
        for (int i = 0; i < size; i++)
        {
            ReadOnlySpan<HyperDual> point = Coordinates.Canonical(x, i);
            for (int k = 0; k < size; k++)
                Gradient[i] += _canonicalGradient[k] * (_jacobian[(i * size) + k] = point[k].First);
        }

        Congruence(Information);
        for (int i = Coordinates.HasFixedVolatility ? Layout.Plus : Layout.Shape; i < size; i++)
        {
            for (int j = Coordinates.HasFixedVolatility ? Layout.Plus : i; j <= i; j++)
            {
                ReadOnlySpan<HyperDual> point = Coordinates.Canonical(x, i, j);
                for (int k = 0; k < size; k++)
                    Information[(j * size) + i] = Information[(i * size) + j] += _canonicalGradient[k] * point[k].Mixed;
            }
        }
    }

    // M ← J M Jᵀ, as two rounds of M ← J Mᵀ.
    private readonly void Congruence(Span<double> matrix)
    {
        int size = Layout.Count;
        for (int round = 0; round < 2; round++)
        {
            matrix.CopyTo(_product);
            matrix.Clear();
            for (int cell = 0; cell < matrix.Length; cell++)
            {
                (int i, int k) = Math.DivRem(cell, size);
                for (int j = 0; j < size && _jacobian[cell] != 0; j++)
                    matrix[(i * size) + j] += _jacobian[cell] * _product[(j * size) + k];
            }
        }
    }

    // P is linear in the coefficients and smooth in δ and the shape, so a difference gives its gradient; its curvature is left out.
    private void AddPenalty(scoped ReadOnlySpan<double> x)
    {
        const double Step = 1e-5;
        int size = x.Length;
        Span<double> slopes = _canonicalGradient, moved = _product[..size];
        x.CopyTo(moved);
        slopes.Clear();
        for (int i = Layout.Plus; i < size; i++)
        {
            double above = moved[i] = Math.Min(x[i] + Step, Coordinates.Upper[i]), high = Persistence(moved);
            double below = moved[i] = Math.Max(x[i] - Step, Coordinates.Lower[i]), low = Persistence(moved);
            (slopes[i], moved[i]) = (above > below && double.IsFinite(high - low) ? (high - low) / (above - below) : 0, x[i]);
        }

        double force = Penalty.Multiplier + (Penalty.Stiffness * (Persistence(x) - Penalty.Target));
        for (int i = 0; i < size; i++)
        {
            Gradient[i] -= force * slopes[i];
            for (int j = 0; j < size; j++)
                Information[(i * size) + j] += Penalty.Stiffness * slopes[i] * slopes[j];
        }
    }
}
