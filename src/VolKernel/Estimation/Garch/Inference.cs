namespace VolKernel;

/// <summary>
/// What the curvature at a summit says: the three covariances, which parameters lie on a bound or are not identified, and how strong the
/// evidence for a changing volatility is. A parameter on a bound is treated as known.
/// </summary>
internal ref struct Inference
{
    private readonly Span<double> _information;
    private readonly Span<double> _outer;
    private readonly Span<double> _factor;
    private readonly Span<int> _free;
    private int _count;

    public Inference(int size, Workspace.Frame frame)
    {
        _information = frame.Doubles(size * size);
        _outer = frame.Doubles(size * size);
        _factor = frame.Doubles(size * size);
        _free = frame.Take<int>(size);
        OnBound = frame.Take<bool>(size);
    }

    /// <summary>For each coordinate, whether it lies on a bound without being fixed.</summary>
    public Span<bool> OnBound { get; }

    /// <summary>The first coordinate in which the objective is flat, or −1.</summary>
    public int Flat { get; private set; }

    /// <summary>
    /// Twice the rise over a constant variance, divided by the factor by which heavy tails inflate it: about χ² when the variance is constant.
    /// </summary>
    public double Evidence { get; private set; }

    /// <summary>Reads a summit, at which the problem's derivatives must stand.</summary>
    public void Read(scoped ref GarchProblem problem, scoped ReadOnlySpan<double> x, double value)
    {
        using Workspace.Frame frame = Workspace.Enter(problem.Workspace);
        int size = x.Length;
        problem.Information.CopyTo(_information);
        problem.OuterProduct(_outer);
        FindFree(ref problem, x);

        Span<double> column = frame.Doubles(_count);
        double trace = 0;
        for (int j = 0; j < _count; j++)
        {
            for (int i = 0; i < _count; i++)
                column[i] = _outer[(_free[i] * size) + _free[j]];
            Cholesky.Solve(_factor, column);
            trace += column[j];
        }

        double evidence = 2 * (value - ConstantVariance(ref problem, x, frame.Doubles(size))) / Math.Max(trace / Math.Max(_count, 1), 1);
        Evidence = double.IsNaN(evidence) ? 0 : evidence;
    }

    /// <summary>Writes standard errors of the published parameters, NaN where there is none. Any of the destinations may be empty.</summary>
    public readonly void Errors(scoped in GarchProblem problem, scoped ReadOnlySpan<double> x, scoped GarchOutput output)
    {
        using Workspace.Frame frame = Workspace.Enter(problem.Workspace);
        int size = x.Length, count = _count;
        Span<double> slopes = frame.Doubles(size * count), solved = frame.Doubles(size * count), image = frame.Doubles(count), outer = frame.Doubles(count * count);
        for (int j = 0; j < count; j++)
        {
            ReadOnlySpan<HyperDual> point = problem.Coordinates.Published(x, _free[j]);
            for (int k = 0; k < size; k++)
                solved[(k * count) + j] = slopes[(k * count) + j] = point[k].First / Unit(point, k, problem.Layout);
        }

        ReadOnlySpan<HyperDual> values = problem.Coordinates.Published(x);

        bool hasOuter = !output.OuterErrors.IsEmpty && BoxQuadratic.FactorPart(_outer, size, _free[..count], 0, outer) < 0;
        for (int k = 0; k < size; k++)
        {
            Span<double> slope = slopes.Slice(k * count, count), own = solved.Slice(k * count, count);
            Cholesky.Solve(_factor, own);
            image.Clear();
            for (int i = 0; i < count; i++)
            {
                for (int j = 0; j < count; j++)
                    image[i] += _outer[(_free[i] * size) + _free[j]] * own[j];
            }

            bool exists = !(OnBound[k] && k == problem.Layout.Omega);
            double unit = Unit(values, k, problem.Layout);
            output.Errors[k] = unit * Root(Dot(own, image), exists);
            if (output.Covariance.IsEmpty)
                continue;
            for (int other = 0; other <= k; other++)
            {
                double covariance = Dot(solved.Slice(other * count, count), image) * unit * Unit(values, other, problem.Layout);
                output.Covariance[(k * size) + other] = output.Covariance[(other * size) + k] = covariance;
            }

            output.HessianErrors[k] = unit * Root(Dot(own, slope), exists);
            Cholesky.SolveLower(outer, slope);
            output.OuterErrors[k] = unit * Root(Dot(slope, slope), exists && hasOuter);
        }
    }

    // ω is taken relative to itself, since its variance, a fourth power of the series' unit, can leave the range of a double.
    private static double Unit(ReadOnlySpan<HyperDual> published, int index, in ParameterLayout layout) =>
        index == layout.Omega && !layout.Equation.IsLogarithmic ? published[index].Value : 1;

    private static double Root(double variance, bool exists) => exists && variance > 0 && double.IsFinite(variance) ? Math.Sqrt(variance) : double.NaN;

    private static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        double sum = 0;
        for (int i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    private void FindFree(scoped ref GarchProblem problem, scoped ReadOnlySpan<double> x)
    {
        ParameterLayout layout = problem.Layout;
        ref Coordinates coordinates = ref problem.Coordinates;
        bool hasNews = layout.Equation.IsLogarithmic || x[layout.Plus..layout.Beta].ContainsAnyExcept(0);
        (_count, Flat) = (0, -1);
        for (int i = 0; i < x.Length; i++)
        {
            // ω nears its bound by factors and need not reach it.
            bool pressed = i == layout.Omega && coordinates.Lower[i] > 0 && problem.Gradient[i] < -0.5 * x[i] * Math.Abs(_information[i * (x.Length + 1)]);
            OnBound[i] = !coordinates.IsFixed(i) && (x[i] == coordinates.Lower[i] || x[i] == coordinates.Upper[i] || pressed);
            if (!coordinates.IsFixed(i) && !OnBound[i] && (hasNews || i < layout.Beta || i >= layout.Shape))
                _free[_count++] = i;
        }

        while (BoxQuadratic.FactorPart(_information, x.Length, _free[.._count], 0, _factor) is >= 0 and int failed)
        {
            Flat = Flat < 0 ? _free[failed] : Flat;
            _free[(failed + 1).._count--].CopyTo(_free[failed..]);
        }
    }

    // Under heavy tails the mean square can be far too large, so the constant is then the geometric mean of the fitted variances.
    private static double ConstantVariance(scoped ref GarchProblem problem, scoped ReadOnlySpan<double> x, scoped Span<double> canonical)
    {
        if (problem.Likelihood.GaussianAtConstantVariance is double exact)
            return exact;
        ParameterLayout layout = problem.Layout;
        ReadOnlySpan<HyperDual> point = problem.Coordinates.Canonical(x);
        for (int i = 0; i < x.Length; i++)
            canonical[i] = i >= layout.Plus && i < layout.Delta ? 0 : point[i].Value;
        canonical[layout.Omega] = layout.Equation.StateAt(Math.Exp(2 * problem.Likelihood.MeanLogSigma), layout.Power(canonical)).Value;
        return problem.Likelihood.Value(canonical);
    }
}

/// <summary>Where an estimate is written. Only the parameters are required; the last three come together or not at all.</summary>
internal readonly ref struct GarchOutput
{
    public Span<double> Parameters { get; init; }

    /// <summary>The sandwich standard errors.</summary>
    public Span<double> Errors { get; init; }

    public Span<double> HessianErrors { get; init; }

    public Span<double> OuterErrors { get; init; }

    /// <summary>The sandwich covariance, by rows.</summary>
    public Span<double> Covariance { get; init; }

    /// <summary>For each parameter, whether its coordinate lies on a bound.</summary>
    public Span<bool> OnBound { get; init; }
}
