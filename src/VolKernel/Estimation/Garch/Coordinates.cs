namespace VolKernel;

/// <summary>
/// The coordinates that the search moves in, where every constraint is a box. They are the canonical parameters of the standardised series,
/// except that ν is inverted, and that a lag with a fixed parameter keeps its published pair. A fixed coordinate has equal bounds.
/// </summary>
internal ref struct Coordinates
{
    private readonly ParameterLayout _layout;
    private readonly Units _units;
    private readonly ReadOnlySpan<double> _fixed;
    private readonly Span<HyperDual> _point;
    private readonly Span<HyperDual> _probe;

    /// <param name="layout">The model's layout.</param>
    /// <param name="units">How the series was standardised.</param>
    /// <param name="fixedValues">The published value of each fixed parameter, and NaN for the others.</param>
    /// <param name="frame">Memory.</param>
    public Coordinates(in ParameterLayout layout, Units units, ReadOnlySpan<double> fixedValues, Workspace.Frame frame)
    {
        (_layout, _units) = (layout, units);
        _fixed = fixedValues;
        Lower = frame.Doubles(layout.Count);
        Upper = frame.Doubles(layout.Count);
        _point = frame.Take<HyperDual>(layout.Count);
        _probe = frame.Take<HyperDual>(layout.Count);
        for (int i = 0; i < layout.Count; i++)
        {
            double value = i < layout.Ar ? _fixed[i] / units.Scale : i == layout.Shape ? 1 / _fixed[i] : _fixed[i];
            (Lower[i], Upper[i]) = IsFixed(i) ? (value, value) : Range(i);
            HasFixedVolatility |= i >= layout.Omega && i < layout.Beta && IsFixed(i);
        }
    }

    public Span<double> Lower { get; }

    public Span<double> Upper { get; }

    /// <summary>The factor that bounded propagation puts on the news coefficients, or 1.</summary>
    public double NewsFactor { get; set; } = 1;

    /// <summary>Whether ω or a news parameter is fixed.</summary>
    public bool HasFixedVolatility { get; }

    /// <summary>Whether the coordinates are the canonical parameters themselves.</summary>
    public readonly bool IsCanonical => !HasFixedVolatility && _layout.Shape == _layout.Count;

    public readonly bool IsFixed(int i) => !double.IsNaN(_fixed[i]);

    public readonly bool IsAnyFree(int first, int end) => _fixed[first..end].Contains(double.NaN);

    /// <summary>How far coordinate i may go in one step.</summary>
    public readonly double Reach(int i, double value) => i <= _layout.Omega ? double.PositiveInfinity
        : i < _layout.Beta ? 0.3 + Math.Abs(value)
        : i < _layout.Delta ? 0.5
        : i < _layout.Shape ? 0.3
        : _layout.Spec.Noise == NoiseFamily.Ged ? 0.5 * value
        : 0.15;

    /// <summary>The canonical parameters at x, differentiated along coordinates i and j.</summary>
    public readonly Span<HyperDual> Canonical(scoped ReadOnlySpan<double> x, int i = -1, int j = -1)
    {
        Span<HyperDual> point = _point;
        for (int k = 0; k < x.Length; k++)
            point[k] = HyperDual.Coordinate(x[k], k, i, j);
        if (_layout.Shape < x.Length)
            point[_layout.Shape] = 1 / point[_layout.Shape];
        for (int lag = 0; lag < _layout.P && HasFixedVolatility; lag++)
        {
            if (!IsPublished(lag))
                continue;
            HyperDual power = _layout.Equation.FixedPower ?? point[_layout.Delta];
            (HyperDual plus, HyperDual minus) = _layout.Equation.ToCanonical(point[_layout.Plus + lag], point[_layout.Minus + lag], power);
            (point[_layout.Plus + lag], point[_layout.Minus + lag]) = (NewsFactor * plus, NewsFactor * minus);
        }

        // The published ω is an affine function of the canonical one.
        if (IsFixed(_layout.Omega))
        {
            HyperDual intercept = PublishedOmega(0);
            point[_layout.Omega] = (_fixed[_layout.Omega] - intercept) / (PublishedOmega(1) - intercept);
        }

        return point;
    }

    /// <summary>The published parameters in the caller's units at x, differentiated along coordinate i.</summary>
    public readonly Span<HyperDual> Published(scoped ReadOnlySpan<double> x, int i = -1)
    {
        Span<HyperDual> point = Canonical(x, i);
        Map.ToPublished(point);
        for (int k = 0; k < _layout.Omega && _layout.Ar > 0; k++)
            point[0] += k == 0 ? _units.Center : -_units.Center * point[k];
        for (int k = 0; k < x.Length; k++)
        {
            if (IsFixed(k))
                point[k] = _fixed[k];
            else if (k >= _layout.Plus && k < _layout.Beta && IsPublished((k - _layout.Plus) % _layout.P))
                point[k] = HyperDual.Coordinate(x[k], k, i, -1);
        }

        return point;
    }

    /// <summary>Turns published parameters in the caller's units into the nearest coordinates, in place.</summary>
    public readonly void FromPublished(scoped Span<double> values)
    {
        for (int k = 0; k < _layout.Omega && _layout.Ar > 0; k++)
            values[0] -= k == 0 ? _units.Center : -_units.Center * values[k];
        Map.Convert(values, toCanonical: true);
        FromCanonical(values);
    }

    /// <summary>Turns canonical parameters into the nearest coordinates, in place.</summary>
    public readonly void FromCanonical(scoped Span<double> values)
    {
        for (int lag = 0; lag < _layout.P && HasFixedVolatility; lag++)
        {
            if (!IsPublished(lag))
                continue;
            (HyperDual first, HyperDual second) =
                _layout.Equation.ToPublished(values[_layout.Plus + lag] / NewsFactor, values[_layout.Minus + lag] / NewsFactor, _layout.Power(values));
            (values[_layout.Plus + lag], values[_layout.Minus + lag]) = (first.Value, second.Value);
        }

        if (_layout.Shape < values.Length)
            values[_layout.Shape] = 1 / values[_layout.Shape];
        for (int k = 0; k < values.Length; k++)
            values[k] = Math.Clamp(values[k], Lower[k], Upper[k]);
    }

    private readonly ParameterMap Map => new(_layout, _units.Scale, NewsFactor);

    private readonly bool IsPublished(int lag) => IsFixed(_layout.Plus + lag) || IsFixed(_layout.Minus + lag);

    private readonly HyperDual PublishedOmega(double canonical)
    {
        _point.CopyTo(_probe);
        _probe[_layout.Omega] = canonical;
        Map.ToPublished(_probe);
        return _probe[_layout.Omega];
    }

    private readonly (double Lower, double Upper) Range(int i)
    {
        const double Infinity = double.PositiveInfinity;
        VolatilityEquation equation = _layout.Equation;
        if (i >= _layout.Shape)
        {
            (double lower, double upper) = ShapeRange(_layout.Spec.Noise, i - _layout.Shape);
            return i == _layout.Shape ? (1 / upper, 1 / lower) : (lower, upper);
        }

        if (i == _layout.Delta)
            return (0.1, 6);
        if (i >= _layout.Beta)
            return equation.IsLogarithmic ? (-_layout.Q, _layout.Q) : (0, 1);
        if (i < _layout.Omega || equation.IsLogarithmic)
            return (-Infinity, Infinity);
        if (i == _layout.Omega)
            return (_units.SmallestOmega, Infinity);
        if (!IsPublished((i - _layout.Plus) % _layout.P))
            return (0, Infinity);
        return i < _layout.Minus ? equation.FirstRangeGiven(_fixed[i + _layout.P]) : equation.SecondRange(_fixed[i - _layout.P]);
    }

    /// <summary>The range in which ν (0) or the skew (1) is estimated.</summary>
    public static (double Lower, double Upper) ShapeRange(NoiseFamily family, int index) =>
        index == 1 ? (-0.995, 0.995) : family == NoiseFamily.Ged ? (0.2, 50) : (2.01, 500);
}
