namespace VolKernel;

/// <summary>
/// The log-likelihood of any model on one standardised series, as a function of its canonical parameters, with exact first and second
/// derivatives. The series is held in segments that fit the cache, each cut into time blocks (<see cref="BlockGrid"/>). This part lays the
/// memory out; the others filter, start the recursion and differentiate.
/// </summary>
internal ref partial struct Likelihood
{
    private const int Blocks = BlockGrid.Blocks;
    private const int SegmentRows = 96;

    private readonly ParameterLayout _layout;
    private readonly Columns _columns;
    private readonly Span<double> _theta;
    private readonly Span<double> _carries;
    private readonly Span<double> _leadingNews;
    private readonly Span<Term> _terms;
    private readonly Span<int> _channelColumns;
    private readonly Span<LagCoefficients> _lags;
    private readonly int _stride;
    private readonly int _segments;
    private readonly int _halo;
    private readonly int _sides;
    private readonly bool _bounded;
    private readonly bool _nonlinear;
    private readonly bool _onValues;

    // The largest |log σ²| at which σ² is a normal double both here and in the series' own unit.
    private readonly double _mostLogVariance;

    // The columns that every segment keeps for itself: the series, the adjoint, the cleaned lags of a robust mean, and varying gains.
    private readonly int _firstKept;
    private readonly int _keptColumns;
    private readonly int _firstGain;

    private BlockRecursion _forward;
    private BlockRecursion _backward;
    private int _segment = -1;
    private double _sum;
    private double _logSigma;

    // The presample; the derivatives in each parameter of its positive news, its negative news, its state and the mean squared residual v;
    // its state as a function of v and δ, along (v, v), (v, δ) and (δ, δ); and the effect of each residual on the log-likelihood through it.
    private bool _hasPresample;
    private double _meanSquare;
    private Presample _presample;
    private readonly Span<double> _presampleSlopes;
    private (HyperDual VV, HyperDual VD, HyperDual DD) _level;
    private Presample _presampleEffect;

    // What is being summed: the gradient, a lower triangle, and the terms that enter that matrix together with their transposes.
    private Span<double> _gradient;
    private Span<double> _matrix;
    private readonly Span<double> _cross;

    /// <summary>Takes the series less <paramref name="center"/>, over <paramref name="scale"/>. A loss makes the fit robust.</summary>
    public Likelihood(
        in ParameterLayout layout,
        ReadOnlySpan<double> series,
        double center,
        double scale,
        RobustLoss? loss,
        Workspace.Frame frame,
        LaneWidth width = LaneWidth.Best)
    {
        (_layout, Loss, _bounded, _onValues) = (layout, loss.GetValueOrDefault(), loss is not null, layout.Equation.IsDrivenByValues);
        (_nonlinear, _sides) = (_bounded || layout.Equation.IsLogarithmic, layout.Equation.IsAsymmetric ? 2 : 1);
        int leading = layout.Spec.LeadingLags, lags = VolatilityRecursion.LagCount(layout), order = _nonlinear ? lags : layout.Q;
        (Count, _halo) = (series.Length - leading, Math.Max(lags, leading));
        _mostLogVariance = 700 - Math.Abs(2 * Math.Log(scale));

        int allRows = (Count + Blocks - 1) / Blocks;
        _segments = allRows + (2 * _halo) <= ColumnCursor.MostRows ? 1 : (allRows + SegmentRows - 1) / SegmentRows;
        int rows = Math.Max((allRows + _segments - 1) / _segments, _halo);
        _segments = (allRows + rows - 1) / rows;

        _stride = ((rows + (2 * _halo)) * Blocks) + Lanes.MaxCount;
        _firstGain = _bounded && layout.Omega > layout.Ar ? 3 : 2;
        (_firstKept, _keptColumns) = (((Column.Tangent + layout.Shape) * ColumnCursor.Spacing) + (_halo * Blocks), _firstGain + (_nonlinear ? order : 0));
        long cells = _firstKept + ((long)_segments * _keptColumns * _stride);
        if (cells > int.MaxValue - 64)
            throw Guard.Error($"{Count} observations are too many for {layout.Spec.Volatility}: the fit would need {cells >> 27} GiB.", nameof(series));
        var grid = new BlockGrid(frame.Doubles((int)cells), rows, width);
        _columns = new(grid, _halo * Blocks);

        int mostTerms = (2 * _halo) + 2;
        _forward = new(grid, order, mostTerms, backward: false, _columns.Of(Column.Scratch), frame);
        _backward = new(grid, order, mostTerms, backward: true, _columns.Of(Column.Scratch), frame);
        _theta = frame.Doubles(layout.Count);
        _carries = frame.Doubles((3 + lags + (3 * layout.Shape)) * lags);
        _terms = frame.Take<Term>(mostTerms);
        _lags = frame.Take<LagCoefficients>(lags);
        _channelColumns = frame.Take<int>(layout.Omega + layout.Shape + 1);
        _presampleSlopes = frame.Zeros(4 * layout.Shape);
        _cross = frame.Doubles(layout.Count * layout.Count);
        _leadingNews = frame.Doubles(_onValues ? layout.P : 0);
        for (int i = 0; i < _leadingNews.Length; i++)
        {
            double square = Math.Pow(series[leading - 1 - i] / scale, 2);
            _leadingNews[i] = _bounded ? Math.Min(square, PropagationBound.Sigmas * PropagationBound.Sigmas) : square;
        }

        for (int i = 0; i < layout.Shape; i++)
            _channelColumns[layout.Omega + i] = _columns.Of(Column.Tangent + i);
        _channelColumns[^1] = Mask;
        Fill(0, series, center, scale);
    }

    /// <summary>The number of terms.</summary>
    public int Count { get; }

    /// <summary>The loss of a robust fit.</summary>
    public RobustLoss Loss { get; set; }

    /// <summary>The floor under a logarithmic state, which has no ω to hold it up.</summary>
    public double LeastLogVariance { get; init; } = double.NegativeInfinity;

    private readonly BlockGrid Grid => _columns.Grid;

    private readonly int Mask => _columns.Of(Column.Mask);

    private readonly int Series => Kept(0);

    private readonly int Adjoint => Kept(1);

    private readonly int Residual => _layout.Omega == 0 ? Series : _columns.Of(Column.Residual);

    private readonly int ObservationsInSegment => Math.Min(Grid.Size, Count - (_segment * Grid.Size));

    /// <summary>Sets the series from which a robust autoregressive mean takes its lags.</summary>
    public void SetLags(scoped ReadOnlySpan<double> cleaned, double center, double scale)
    {
        Fill(2, cleaned, center, scale);
        _hasPresample = false;
    }

    private void Fill(int kept, scoped ReadOnlySpan<double> series, double center, double scale)
    {
        for (int segment = 0; segment < _segments; segment++)
        {
            Select(segment);
            Grid.Fill(Kept(kept), series[(segment * Grid.Size)..], series.Length - Count, center, 1 / scale);
        }
    }

    private readonly int Kept(int index) => _firstKept + (((_segment * _keptColumns) + index) * _stride);

    private void Select(int segment)
    {
        if (segment == _segment)
            return;
        if (_segment < 0 || _segment == _segments - 1)
            Grid[Mask].Fill(1);
        _segment = segment;
        Grid.ClearFrom(Mask, ObservationsInSegment);

        // The derivative of the mean in each of its parameters is a column.
        int lagged = Kept(_firstGain == 3 ? 2 : 0);
        for (int i = 0; i < _layout.Omega; i++)
            _channelColumns[i] = i < _layout.Ar ? Mask : lagged - ((i - _layout.Ar + 1) * Blocks);
    }

    // What one column hands from a segment to the next. Slots: the news (2), the state, the gains, then three for each tangent.
    private readonly Span<double> Carry(int slot) => _carries.Slice(slot * _lags.Length, _lags.Length);

    private readonly int NewsIndex(int side, int lag) => (side == 0 ? _layout.Plus : _layout.Minus) + lag;

    // Σ a^± × (the column for that sign, at lags 1 to p).
    private readonly Span<Term> NewsTerms(int plus)
    {
        for (int side = 0; side < _sides; side++)
        {
            for (int lag = 0; lag < _layout.P; lag++)
                _terms[(side * _layout.P) + lag] = new(_columns.Of(plus + side) - ((lag + 1) * Blocks), _theta[NewsIndex(side, lag)]);
        }

        return _terms[..(_sides * _layout.P)];
    }
}
