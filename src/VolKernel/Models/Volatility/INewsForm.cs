namespace VolKernel;

/// <summary>
/// The arithmetic of a volatility equation, written once for scalars and vectors: the magnitude of news and the link from the state
/// to σ, each with its partial derivatives. The compiler drops whichever a caller does not read.
/// </summary>
internal interface INewsForm
{
    /// <summary>Whether δ is a parameter.</summary>
    static virtual bool HasPower => false;

    /// <summary>δ, where it is not a parameter.</summary>
    static virtual double Power => 1;

    /// <summary>Whether s = log σ² rather than σ^δ.</summary>
    static virtual bool IsLogarithmic => false;

    /// <summary>
    /// The c in log σ = c log s + <see cref="Link{V}.LogSigma"/>. A likelihood multiplies the states together and takes one
    /// logarithm for this part.
    /// </summary>
    static virtual double LogStateWeight => 0;

    /// <summary>The magnitude m of a residual e that arrives at state s.</summary>
    static abstract News<V> Magnitude<V>(V e, V s, V power)
        where V : unmanaged, ILane<V>;

    /// <summary>log σ as a function of the state.</summary>
    static abstract Link<V> Link<V>(V s, V power)
        where V : unmanaged, ILane<V>;

    /// <summary>σ² at a state.</summary>
    static abstract double Variance(double s, double power);
}

/// <summary>Receives an equation's form as a type argument.</summary>
internal interface INewsFormVisitor
{
    void Visit<TForm>()
        where TForm : struct, INewsForm;
}

/// <summary>m and its first and second partial derivatives in the residual (E), the state (S) and δ (D).</summary>
internal struct News<V>
    where V : unmanaged, ILane<V>
{
    public V Value, E, S, D, EE, ES, ED, SS, SD, DD;
}

/// <summary>1/σ², and log σ with its first and second partial derivatives in the state (S) and δ (D).</summary>
internal struct Link<V>
    where V : unmanaged, ILane<V>
{
    public V Precision, LogSigma, S, D, SS, SD, DD;
}
