namespace VolKernel;

/// <summary>The log density of one observation, log f(e/σ) − log σ, with its partial derivatives. The compiler drops those that are not read.</summary>
internal interface IDensity
{
    /// <summary>The number of shape parameters that are estimated: none, ν, or ν and the skew.</summary>
    static abstract int Shapes { get; }

    /// <summary>The c in log f = <see cref="Score{V}.Value"/> + c log <see cref="Score{V}.Factor"/>, so that a sum needs only one logarithm.</summary>
    double FactorWeight { get; }

    /// <summary>Whether that c is other than zero.</summary>
    static virtual bool HasFactor => false;

    /// <summary>The terms at a residual and 1/σ².</summary>
    Score<V> At<V>(V e, V precision)
        where V : unmanaged, ILane<V>;
}

/// <summary>
/// The two parts of log f(e/σ), and the first and second partial derivatives of log f(e/σ) − log σ in the residual (E), log σ (U),
/// ν (N) and the skew (K).
/// </summary>
internal struct Score<V>
    where V : unmanaged, ILane<V>
{
    public V Value, Factor, E, U, N, K, EE, EU, UU, NE, NU, NN, KE, KU, KN, KK;
}
