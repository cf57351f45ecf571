namespace VolKernel;

// What stands before the sample, as in SampleStart, with its derivatives: it moves with the mean and with δ.
internal ref partial struct Likelihood
{
    /// <summary>The greatest log-likelihood of a constant variance at the last mean, where the noise is normal and so gives it in closed form.</summary>
    public readonly double? GaussianAtConstantVariance =>
        !_bounded && _layout.Spec.Noise == NoiseFamily.Normal ? -0.5 * Count * (1 + Math.Log(Math.Tau * _meanSquare)) : null;

    private readonly bool StartsFromMeanNews => !_nonlinear && !_onValues;

    private readonly Span<double> PresampleSlopes(int which) => _presampleSlopes.Slice(which * _layout.Shape, _layout.Shape);

    private void MeasurePresample<TForm>()
        where TForm : struct, INewsForm
    {
        VolatilityEquation equation = _layout.Equation;
        ReadOnlySpan<int> regressors = _channelColumns[.._layout.Omega];
        Span<double> means = [0, 0, 0], varianceSlopes = PresampleSlopes(3);
        _presampleSlopes.Clear();
        for (int segment = 0; segment < _segments; segment++)
        {
            LoadResiduals<TForm>(segment);
            if (_bounded)
                continue;
            Dots(Residual, Mask, [Residual], means[2..]);
            Dots(Residual, Mask, regressors, varianceSlopes);
            for (int side = 0; side < _sides && StartsFromMeanNews; side++)
            {
                Dots(Mask, Mask, [_columns.Of(Column.NewsPlus + side)], means[side..]);
                Dots(_columns.Of(Column.NewsMPlus + side), Mask, regressors, PresampleSlopes(side));
                if (TForm.HasPower)
                    Dots(Mask, Mask, [_columns.Of(Column.NewsDPlus + side)], PresampleSlopes(side)[_layout.Delta..]);
            }
        }

        // A robust fit has divided the series by the scale that it starts from.
        double variance = _meanSquare = _bounded ? 1 : means[2] / Count, power = _layout.Power(_theta);
        _level.VV = equation.StateAt(new(variance, 1, 1), power);
        if (TForm.HasPower)
            (_level.VD, _level.DD) = (equation.StateAt(new(variance, 1), new(power, 0, 1)), equation.StateAt(variance, new(power, 1, 1)));
        for (int i = 0; i < _layout.Shape; i++)
        {
            PresampleSlopes(0)[i] /= Count;
            PresampleSlopes(1)[i] /= Count;
            varianceSlopes[i] *= -2.0 / Count;
            PresampleSlopes(2)[i] = i == _layout.Delta ? _level.DD.First : _level.VV.First * varianceSlopes[i];
        }

        _presample = StartsFromMeanNews ? new(_level.VV.Value, means[0] / Count, means[1] / Count) : Presample.AtState(equation, _level.VV.Value);
        _hasPresample = true;
    }

    private readonly void StartCarries()
    {
        if (_onValues)
            _leadingNews.CopyTo(Carry(0));
        else
            Carry(0).Fill(_sides == 2 ? _presample.Plus : _presample.Plus + _presample.Minus);
        Carry(1).Fill(_presample.Minus);
        Carry(StateSlot).Fill(_presample.State);
        for (int lag = 0; lag < _lags.Length && _nonlinear; lag++)
            Carry(StateSlot + 1 + lag).Fill(_lags[lag].Beta);
    }

    private readonly Span<double> TangentCarry(int parameter, int which) => Carry(StateSlot + 1 + _lags.Length + (3 * parameter) + which);

    private readonly void StartTangentCarries()
    {
        for (int i = 0; i < _layout.Shape; i++)
        {
            for (int which = 0; which < 3; which++)
                TangentCarry(i, which).Fill(PresampleSlopes(which)[i]);
        }
    }

    // Adds the Hessian's terms that pass through the presample's gradient, and finds the effect of the presample on the log-likelihood,
    // which every residual shares. It needs the adjoint of the first segment.
    private void AddPresampleCurvature()
    {
        (double reach, double state, _presampleEffect) = (0, 0, default);
        for (int lag = 0; lag < _lags.Length; lag++)
        {
            reach += Grid.At(Adjoint, lag);
            state += reach * _lags[lag].Beta;
            if (StartsFromMeanNews)
                _presampleEffect = new(0, _presampleEffect.Plus + (reach * _lags[lag].Plus / Count), _presampleEffect.Minus + (reach * _lags[lag].Minus / Count));
            for (int i = 0; i < _layout.Shape; i++)
            {
                for (int side = 0; side < _sides && lag < _layout.P; side++)
                    CrossRow(NewsIndex(side, lag))[i] += reach * PresampleSlopes(side)[i];
                if (lag < _layout.Q)
                    CrossRow(_layout.Beta + lag)[i] += reach * PresampleSlopes(2)[i];
            }
        }

        if (_bounded)
            return;
        ReadOnlySpan<double> slopes = PresampleSlopes(3);
        _presampleEffect = _presampleEffect with { State = 2 * state * _level.VV.First / Count };
        for (int i = 0; i < _layout.Omega; i++)
        {
            for (int j = 0; j < _layout.Omega; j++)
                CrossRow(i)[j] += 0.5 * state * _level.VV.Mixed * slopes[i] * slopes[j];
            if (_layout.HasDelta)
                CrossRow(i)[_layout.Delta] += state * _level.VD.Mixed * slopes[i];
        }

        if (_layout.HasDelta)
            CrossRow(_layout.Delta)[_layout.Delta] += 0.5 * state * _level.DD.Mixed;
    }
}
