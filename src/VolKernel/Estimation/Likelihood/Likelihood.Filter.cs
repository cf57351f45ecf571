using System.Runtime.CompilerServices;

namespace VolKernel;

// The value: residuals, news, states and densities, one segment after another.
internal ref partial struct Likelihood
{
    private const int StateSlot = 2;

    private enum Pass
    {
        Presample,
        Value,
        Hessian,
        OuterProduct,
    }

    /// <summary>The mean of log σ at the last parameters.</summary>
    public readonly double MeanLogSigma => _logSigma / Count;

    // What is left of a unit error in the first state. Where it grows, the filter is chaotic and its likelihood a field of spikes.
    private readonly Span<double> Echo => TangentCarry(0, StateSlot);

    /// <summary>The log-likelihood, or −∞ where the variance leaves its range or EGARCH's filter is not invertible.</summary>
    public double Value(scoped ReadOnlySpan<double> canonical)
    {
        bool sameNews = _hasPresample && canonical[.._layout.Omega].SequenceEqual(_theta[.._layout.Omega]) && _layout.Power(canonical) == _layout.Power(_theta);
        canonical.CopyTo(_theta);
        VolatilityRecursion.Gather(_layout, _theta, _lags);
        if (!sameNews)
            Run(Pass.Presample);
        if (!_nonlinear)
            _forward.SetGains(_theta.Slice(_layout.Beta, _layout.Q));
        (_sum, _logSigma) = (0, 0);
        Echo.Fill(_layout.Equation.IsLogarithmic ? 1 : 0);
        Run(Pass.Value);
        return double.IsFinite(_sum - _logSigma) && Math.Abs(Echo[0]) <= 1 ? _sum - _logSigma : double.NegativeInfinity;
    }

    private void Run(Pass pass)
    {
        var visitor = new Visitor(this, pass);
        _layout.Equation.Accept(ref visitor);
        this = visitor.Target;
    }

    private void Run<TForm>(Pass pass)
        where TForm : struct, INewsForm
    {
        if (pass == Pass.Presample)
            MeasurePresample<TForm>();
        else if (_bounded && Loss.Mode == 0)
            Run<TForm, StudentDensity<No>>(pass, new(Loss.Weight, RobustLoss.Spread, 0));
        else if (_bounded)
            Run<TForm, SkewDensity<No>>(pass, new(Loss.Weight, Math.Sqrt(RobustLoss.Spread), Loss.Mode));
        else if (_layout.Spec.Noise == NoiseFamily.Normal)
            Run<TForm, NormalDensity>(pass, default);
        else if (_layout.Spec.Noise == NoiseFamily.StudentT)
            Run<TForm, StudentDensity<Yes>>(pass, new(_theta[_layout.Shape]));
        else if (_layout.Spec.Noise == NoiseFamily.SkewT)
            Run<TForm, SkewDensity<Yes>>(pass, new(_theta[_layout.Shape], _theta[_layout.Shape + 1]));
        else
            Run<TForm, GedDensity>(pass, new(_theta[_layout.Shape]));
    }

    private void Run<TForm, TDensity>(Pass pass, TDensity density)
        where TForm : struct, INewsForm
        where TDensity : struct, IDensity
    {
        StartCarries();
        for (int segment = 0; segment < _segments; segment++)
        {
            double logSigma = pass == Pass.Value || _segments > 1 ? Filter<TForm>(segment) : 0;
            if (pass != Pass.Value)
            {
                Accumulate<TForm, TDensity>(density, pass);
                continue;
            }

            if (TForm.IsLogarithmic)
            {
                _forward.SetGains(Kept(_firstGain), _stride);
                _forward.Solve(_columns.Of(Column.Tangent), 0, [], Echo);
            }

            var kernel = new ValueKernel<TForm, TDensity>(_columns, Residual, Adjoint, density);
            Lanes.Run(ref kernel, Grid.Width);
            (_sum, _logSigma) = (_sum + kernel.LogDensity, _logSigma + logSigma + kernel.LogSigma);
        }
    }

    // A single segment still holds the residuals and the linear news that the presample was measured on.
    private double Filter<TForm>(int segment)
        where TForm : struct, INewsForm
    {
        if (_segments > 1)
            LoadResiduals<TForm>(segment);
        int state = _columns.Of(Column.State);
        if (_nonlinear)
        {
            if (!StepThrough<TForm>())
                return double.PositiveInfinity;
            WriteNews<TForm>();
        }

        for (int side = 0; side < _sides; side++)
            Grid.Link(_columns.Of(Column.NewsPlus + side), Carry(side));
        if (_nonlinear)
        {
            Grid.Link(state, Carry(StateSlot));
            WriteGains();
        }
        else
        {
            _forward.Solve(state, _theta[_layout.Omega], NewsTerms(Column.NewsPlus), Carry(StateSlot));
        }

        if (!LinkKernel<TForm>.IsStored)
            return 0;
        var link = new LinkKernel<TForm>(_columns, _layout.Power(_theta));
        Lanes.Run(ref link, Grid.Width);
        return link.LogSigma;
    }

    private void LoadResiduals<TForm>(int segment)
        where TForm : struct, INewsForm
    {
        Select(segment);
        if (_layout.Omega > 0)
        {
            _terms[0] = new(Series, 1);
            for (int i = 0; i < _layout.Omega; i++)
                _terms[i + 1] = new(_channelColumns[i], -_theta[i]);
            Grid.Combine(Residual, 0, _terms[..(_layout.Omega + 1)]);
            if (_layout.Omega > _layout.Ar)
                Grid.ClearFrom(Residual, ObservationsInSegment);
        }

        if (!_nonlinear)
            WriteNews<TForm>();
    }

    private readonly bool NewsHasMean => _layout.Omega > 0 && !_onValues;

    private readonly void WriteNews<TForm>()
        where TForm : struct, INewsForm
    {
        var kernel = new NewsKernel<TForm>(_columns, _onValues ? Series : Residual, _layout.Power(_theta), _sides == 2, NewsHasMean, _bounded);
        Lanes.Run(ref kernel, Grid.Width);
    }

    // News that depends on the state leaves no exact carry, so the states go one by one. Their derivatives are linear again.
    // A logarithm stays finite where its variance does not, so this returns whether the variances are in range, the next one included.
    [MethodImpl(Lanes.Hot)]
    private readonly bool StepThrough<TForm>()
        where TForm : struct, INewsForm
    {
        ReadOnlySpan<double> drivers = Grid[_onValues ? Series : Residual];
        ReadOnlySpan<LagCoefficients> lags = _lags;
        Span<double> states = _columns[Column.State], pending = stackalloc double[lags.Length - 1];
        double omega = _theta[_layout.Omega], power = _layout.Power(_theta), ceiling = _bounded ? Math.Pow(PropagationBound.Sigmas, power) : 0, s = 0;
        for (int back = lags.Length - 1; back >= 0; back--)
        {
            double minus = _sides == 2 ? Carry(1)[back] : 0;
            s = VolatilityRecursion.Next(omega, lags, pending, Carry(StateSlot)[back], Carry(0)[back], minus);
        }

        (double least, double most) = (Math.Max(LeastLogVariance, -_mostLogVariance), _mostLogVariance);
        if (TForm.IsLogarithmic && !(s >= least && s <= most))
            return false;
        for (int block = 0, left = ObservationsInSegment; block < Blocks; block++)
        {
            for (int cell = block; cell < states.Length; cell += Blocks)
            {
                double driver = drivers[cell];
                states[cell] = s;
                s = VolatilityRecursion.Next(omega, lags, pending, s, VolatilityRecursion.Magnitude<TForm>(driver, s, power, ceiling), driver < 0);
                if (TForm.IsLogarithmic && left-- > 0 && !(s >= least && s <= most))
                    return false;
            }
        }

        return true;
    }

    // The effect of each state on the one a lag later: β + a^± ∂m/∂s.
    private readonly void WriteGains()
    {
        for (int lag = 0; lag < _lags.Length; lag++)
        {
            int gain = Kept(_firstGain + lag);
            ReadOnlySpan<Term> terms = [new(_columns.Of(Column.NewsSPlus), _lags[lag].Plus), new(_columns.Of(Column.NewsSPlus + 1), _lags[lag].Minus)];
            Grid.Combine(gain, _lags[lag].Beta, terms[.._sides]);
            Grid.Link(gain, Carry(StateSlot + 1 + lag));
        }
    }

    private ref struct Visitor(Likelihood target, Pass pass) : INewsFormVisitor
    {
        public Likelihood Target = target;

        public void Visit<TForm>()
            where TForm : struct, INewsForm => Target.Run<TForm>(pass);
    }
}
