using System.Runtime.CompilerServices;

namespace VolKernel;

/// <summary>One lag's canonical coefficients.</summary>
internal readonly record struct LagCoefficients(double Plus, double Minus, double Beta);

/// <summary>What stands for the time before a sample: the state, and the mean magnitude of positive and of negative news.</summary>
internal readonly record struct Presample(double State, double Plus, double Minus)
{
    /// <summary>A presample that rests on the state alone, for equations whose news cannot be known without the path.</summary>
    public static Presample AtState(VolatilityEquation equation, double state)
    {
        double half = (equation.IsLogarithmic ? equation.NewsOffset : state) / 2;
        return new(state, half, half);
    }
}

/// <summary>
/// The canonical recursion, one step at a time. Besides s it keeps, for each future step, the sum that the past has already
/// contributed to it; at order (1,1) there is none, and s is the whole state.
/// </summary>
internal static class VolatilityRecursion
{
    /// <summary>The number of lags to hold: max(p, q, 1).</summary>
    public static int LagCount(in ParameterLayout layout) => Math.Max(1, Math.Max(layout.P, layout.Q));

    /// <summary>Groups canonical coefficients by lag.</summary>
    public static void Gather(in ParameterLayout layout, ReadOnlySpan<double> canonical, Span<LagCoefficients> lags)
    {
        for (int i = 0; i < lags.Length; i++)
        {
            (double plus, double minus) = i < layout.P ? (canonical[layout.Plus + i], canonical[layout.Minus + i]) : (0, 0);
            lags[i] = new(plus, minus, i < layout.Q ? canonical[layout.Beta + i] : 0);
        }
    }

    /// <summary>Fills <paramref name="pending"/> (one shorter than the lags) and returns the first state of the sample.</summary>
    public static double Start(double omega, ReadOnlySpan<LagCoefficients> lags, Span<double> pending, Presample before)
    {
        double sum = 0;
        for (int i = lags.Length - 1; i >= 0; i--)
        {
            sum += (lags[i].Plus * before.Plus) + (lags[i].Minus * before.Minus) + (lags[i].Beta * before.State);
            if (i > 0)
                pending[i - 1] = sum;
        }

        return omega + sum;
    }

    /// <summary>The magnitude of a residual; bounded when <paramref name="ceilingUnit"/>, 3^δ, is not zero.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Magnitude<TForm>(double residual, double state, double power, double ceilingUnit)
        where TForm : struct, INewsForm
    {
        Lane64 m = TForm.Magnitude<Lane64>(residual, state, power).Value;
        return Lane64.First(ceilingUnit == 0 ? m : Lane64.Min(m, PropagationBound.Ceiling<TForm, Lane64>(state, ceilingUnit)));
    }

    /// <summary>The next state, from the current one and the magnitudes of its positive and negative news.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Next(double omega, ReadOnlySpan<LagCoefficients> lags, Span<double> pending, double state, double plus, double minus)
    {
        if (!pending.IsEmpty)
        {
            omega += pending[0];
            for (int i = 1; i < lags.Length; i++)
                pending[i - 1] = Add(i < pending.Length ? pending[i] : 0, in lags[i], state, plus, minus);
        }

        return Add(omega, in lags[0], state, plus, minus);
    }

    /// <summary>The next state after a residual of magnitude m.</summary>
    [MethodImpl(Lanes.Inline)]
    public static double Next(double omega, ReadOnlySpan<LagCoefficients> lags, Span<double> pending, double state, double m, bool negative)
    {
        double minus = m * (negative ? 1 : 0);
        return Next(omega, lags, pending, state, m - minus, minus);
    }

    [MethodImpl(Lanes.Inline)]
    private static double Add(double sum, in LagCoefficients lag, double state, double plus, double minus) =>
        double.MultiplyAddEstimate(lag.Beta, state, double.MultiplyAddEstimate(lag.Plus, plus, double.MultiplyAddEstimate(lag.Minus, minus, sum)));
}
