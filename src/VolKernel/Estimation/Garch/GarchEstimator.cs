namespace VolKernel;

/// <summary>One fit from start to finish, on a workspace: standardise, search, and read the summit.</summary>
internal ref struct GarchEstimator
{
    private readonly Starts _starts;
    private readonly Span<double> _x;
    private readonly bool _requireStationary;
    private readonly bool _trustsStart;
    private GarchProblem _problem;
    private Inference _inference;
    private Summit _summit;

    /// <summary>Prepares a fit. The layout of a robust one leaves the noise law's shape out.</summary>
    public GarchEstimator(
        ReadOnlySpan<double> series,
        in ParameterLayout layout,
        ReadOnlySpan<double> fixedValues,
        GarchOptions options,
        Workspace.Frame frame,
        CancellationToken cancellationToken)
    {
        bool isRobust = options.Method == GarchMethod.Robust;
        Units = Units.Of(series, layout, isRobust, layout.Ar > 0 && !double.IsNaN(fixedValues[0]), frame.Workspace);
        var likelihood = new Likelihood(layout, series, Units.Center, Units.Scale, isRobust ? RobustLoss.For(NoiseLaw.Normal) : null, frame)
        {
            LeastLogVariance = Units.LeastLogVariance,
        };
        _problem = new(layout, likelihood, new(layout, Units, fixedValues, frame), frame, cancellationToken);
        if (isRobust && layout.Omega > layout.Ar)
        {
            Span<double> clipped = frame.Doubles(series.Length);
            double level = Units.Center + (Units.Level * Units.Scale);
            for (int t = 0; t < series.Length; t++)
                clipped[t] = PropagationBound.Clip(series[t], level, Units.Scale * Units.Scale);
            SetLags(clipped);
            series = clipped;
        }

        _starts = new(layout, series, Units, fixedValues, frame);
        _inference = new(layout.Count, frame);
        _x = frame.Doubles(layout.Count);
        (_requireStationary, _trustsStart) = (options.RequireStationary, options.TrustsStart);
    }

    public Units Units { get; }

    // Only a proper maximum is evidence of anything.
    private readonly double Evidence => _summit.Converged && _inference.Flat < 0 ? _inference.Evidence : 0;

    /// <summary>Sets the values that a robust autoregressive mean takes as its lags.</summary>
    public void SetLags(scoped ReadOnlySpan<double> cleaned) => _problem.Likelihood.SetLags(cleaned, Units.Center, Units.Scale);

    /// <summary>Makes a robust fit consistent at a noise law, for the power δ.</summary>
    public void SetLaw(NoiseLaw law, double power)
    {
        (_problem.Noise, _problem.Likelihood.Loss) = (law, RobustLoss.For(law));
        _problem.Coordinates.NewsFactor = PropagationBound.NewsFactor(law, power);
    }

    /// <summary>Finds the highest summit, from published parameters if any are given.</summary>
    public void Search(scoped ReadOnlySpan<double> start)
    {
        if (!start.IsEmpty)
        {
            start[.._x.Length].CopyTo(_x);
            _problem.Coordinates.FromPublished(_x);
            Climb();
        }

        bool isTrusted = _trustsStart && Evidence >= GarchEstimate.LeastEvidence;
        if (!_summit.Converged)
            Climb(GlobalSearch.ChooseStart(ref _problem, _starts, _x));
        int breadth = GlobalSearch.Breadth(Evidence, _problem.Layout, _problem.Likelihood.Count, Units);
        bool explores = !isTrusted && _problem.Layout.P > 0 && (breadth > 0 || _problem.Layout.Q > 1);
        if (explores && GlobalSearch.Explore(ref _problem, _starts, _x, _summit, breadth, double.PositiveInfinity))
            Climb();
        if (!double.IsFinite(_summit.Value))
            throw Guard.Error($"The variance leaves the range of a double from every start: the model or its fixed parameters do not suit this series.", "series");
        if (!HoldPersistence() || !explores)
            return;

        // A lower summit inside the bound may still be above the best point on it.
        (double, double, double) penalty = _problem.Penalty;
        _problem.Penalty = default;
        if (GlobalSearch.Explore(ref _problem, _starts, _x, _summit, breadth, PersistenceBound.Most))
        {
            Climb();
            HoldPersistence();
        }
        else
        {
            _problem.Penalty = penalty;
        }
    }

    /// <summary>Climbs again from the summit, after the lags or the law have changed.</summary>
    public void Refine()
    {
        _problem.Penalty = default;
        Climb();
        if (double.IsFinite(_summit.Value))
            HoldPersistence();
        else
            Search([]);
    }

    /// <summary>Writes the summit in the caller's units.</summary>
    public readonly GarchEstimate Write(scoped GarchOutput output)
    {
        ReadOnlySpan<HyperDual> published = _problem.Coordinates.Published(_x);
        for (int i = 0; i < _x.Length; i++)
            output.Parameters[i] = published[i].Value;
        if (!output.Errors.IsEmpty)
            _inference.Errors(_problem, _x, output);
        if (!output.OnBound.IsEmpty)
            _inference.OnBound.CopyTo(output.OnBound);

        ParameterLayout layout = _problem.Layout;
        if (layout.HasDelta && !double.IsNormal(output.Parameters[layout.Omega]))
        {
            double delta = output.Parameters[layout.Delta];
            throw Guard.Error($"omega leaves the range of a double: it is the series' size, {Units.Scale:G3}, to the power {delta:G3}. Rescale the series.", "series");
        }

        int cusp = layout.HasDelta && output.Parameters[layout.Delta] < 1 ? layout.Delta
            : layout.Spec.Noise == NoiseFamily.Ged && output.Parameters[layout.Shape] < 1 ? layout.Shape
            : -1;
        return new()
        {
            LogLikelihood = _summit.Value - (_problem.Likelihood.Count * Math.Log(Units.Scale)),
            Converged = _summit.Converged,
            Evaluations = _problem.Evaluations,
            Lead = _summit.Value - _problem.RunnerUp,
            Evidence = _inference.Evidence,
            Flat = _inference.Flat,
            Cusp = _problem.Coordinates.IsAnyFree(0, layout.Omega) ? cusp : -1,
            HasWeakNews = _problem.Coordinates.IsAnyFree(layout.Beta, layout.Shape) && _inference.Evidence < GarchEstimate.LeastEvidence,
            IsOnPersistenceBound = _problem.Penalty.Stiffness != 0,
        };
    }

    private void Climb(double? value = null) => Arrive(NewtonSearch.Climb(ref _problem, _x, NewtonSearch.Exact, value));

    private void Arrive(Summit summit)
    {
        _summit = summit;
        if (double.IsFinite(summit.Value))
            _inference.Read(ref _problem, _x, summit.Value);
    }

    private bool HoldPersistence()
    {
        if (!_requireStationary || _problem.Persistence(_x) <= PersistenceBound.Most)
            return false;
        Arrive(PersistenceBound.Climb(ref _problem, _starts, _x));
        return true;
    }
}
