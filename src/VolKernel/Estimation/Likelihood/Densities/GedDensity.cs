using System.Runtime.CompilerServices;
using MathNet.Numerics;

namespace VolKernel;

/// <summary>
/// The generalised error law of <see cref="GedLaw"/>. Below ν = 1.5 the second derivative in the residual has no finite variance, and from
/// ν = 1 down not even the right sign, so its expectation stands in for it.
/// </summary>
internal readonly struct GedDensity : IDensity
{
    /// <summary>The ν from which every derivative is the observed one.</summary>
    public const double SmoothFrom = 1.5;

    // A squared residual below this counts as zero, where the derivatives are taken to vanish.
    private const double Tiny = 1e-200;

    private readonly double _nu, _observed, _expected;
    private readonly HyperDual _logScale, _constant;

    public GedDensity(double nu)
    {
        _nu = nu;
        (_logScale, _constant) = GedLaw.Constants(new(nu, 1, 1));
        double inverse = 1 / Math.Max(nu, 0.6);
        if (nu >= SmoothFrom)
            _observed = nu - 1;
        else
            _expected = SpecialFunctions.Gamma(2 - inverse) * SpecialFunctions.Gamma(3 * inverse) / Math.Pow(inverse * SpecialFunctions.Gamma(inverse), 2);
    }

    public static int Shapes => 1;

    public double FactorWeight => 0;

    [MethodImpl(Lanes.Inline)]
    public Score<V> At<V>(V e, V precision)
        where V : unmanaged, ILane<V>
    {
        V square = e * e * precision, nu = _nu, log = V.MulAdd(LaneMath.Log(V.Max(square, Tiny)), 0.5, -_logScale.Value);
        V size = V.IfLess(square, Tiny, 0.0, LaneMath.Exp(V.Min(nu * log, 300.0))), inverse = 1.0 / V.IfLess(square, Tiny, 1.0, e);
        V drift = log - (_nu * _logScale.First), pull = nu * size * inverse, mixed = size * V.MulAdd(nu, drift, 1.0);
        return new()
        {
            Value = _constant.Value - size,
            E = -pull,
            U = V.MulAdd(nu, size, -1.0),
            N = _constant.First - (size * drift),
            EE = -V.MulAdd(pull * inverse, _observed, precision * _expected),
            EU = nu * pull,
            UU = -_nu * _nu * size,
            NE = -mixed * inverse,
            NU = mixed,
            NN = _constant.Mixed - (size * V.MulAdd(drift, drift, (-2 * _logScale.First) - (_nu * _logScale.Mixed))),
        };
    }
}
