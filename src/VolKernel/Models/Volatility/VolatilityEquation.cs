namespace VolKernel;

/// <summary>
/// One volatility model. Every model has the canonical form
/// s_t = ω + Σ a_i^± m(e_{t−i}, s_{t−i}) + Σ β_j s_{t−j}, where a⁺ goes with e ≥ 0 and a⁻ with e &lt; 0.
/// A model supplies its <see cref="INewsForm"/> (the magnitude m, and how the state s gives σ) and the map between its published
/// parameters and (ω, a⁺, a⁻). In those coefficients positivity is a box, and α = 0 is no singularity.
/// </summary>
internal abstract class VolatilityEquation
{
    public abstract string Name { get; }

    /// <summary>The stem of the first block of news parameters.</summary>
    public virtual string FirstName => "alpha";

    /// <summary>The stem of the second block; null for a model in which the sign of a residual plays no part.</summary>
    public virtual string? SecondName => "gamma";

    public bool IsAsymmetric => SecondName is not null;

    /// <summary>The δ in s = σ^δ, or null where δ is a parameter. It is 1 for a logarithmic model, whose m is |z|¹.</summary>
    public abstract double? FixedPower { get; }

    /// <summary>Whether s = log σ². Then no coefficient needs a sign, and m depends on s.</summary>
    public abstract bool IsLogarithmic { get; }

    /// <summary>Whether m is taken of past values of the series rather than of past residuals.</summary>
    public virtual bool IsDrivenByValues => false;

    /// <summary>The range of the first published news parameter, given that the second is free.</summary>
    public virtual (double Lower, double Upper) FirstRange => (0, double.PositiveInfinity);

    /// <summary>The range of the second published news parameter, given the first.</summary>
    public virtual (double Lower, double Upper) SecondRange(double first) => (0, double.PositiveInfinity);

    /// <summary>The range of the first published news parameter, given the second.</summary>
    public virtual (double Lower, double Upper) FirstRangeGiven(double second) => FirstRange;

    /// <summary>One lag's (a⁺, a⁻) from its published parameters.</summary>
    public virtual (HyperDual Plus, HyperDual Minus) ToCanonical(HyperDual first, HyperDual second, HyperDual power) => (first, second);

    /// <summary>One lag's published parameters from its (a⁺, a⁻).</summary>
    public virtual (HyperDual First, HyperDual Second) ToPublished(HyperDual plus, HyperDual minus, HyperDual power) => (plus, minus);

    /// <summary>What is on its bound, in terms of one lag's published parameters, when a⁺ or a⁻ is zero.</summary>
    public virtual string DescribeBound(string first, string second, bool isNegative) => isNegative ? second : first;

    /// <summary>The constant that the published equation subtracts from m.</summary>
    public virtual double NewsOffset => 0;

    /// <summary>Calls back with the equation's form as a type, so that the caller's loop is compiled for it.</summary>
    public abstract void Accept<TVisitor>(scoped ref TVisitor visitor)
        where TVisitor : INewsFormVisitor, allows ref struct;

    /// <summary>The scalar recursion of a model with this equation.</summary>
    public abstract ModelState CreateState(SeriesModel model);

    /// <summary>The state s at a variance σ².</summary>
    public HyperDual StateAt(HyperDual variance, HyperDual power) =>
        IsLogarithmic ? HyperDual.Log(variance) : FixedPower == 2 ? variance : HyperDual.Pow(variance, 0.5 * power);
}

/// <summary>An equation on the form <typeparamref name="TForm"/>.</summary>
internal abstract class VolatilityEquation<TForm> : VolatilityEquation
    where TForm : struct, INewsForm
{
    public sealed override double? FixedPower => TForm.HasPower ? null : TForm.Power;

    public sealed override bool IsLogarithmic => TForm.IsLogarithmic;

    public sealed override void Accept<TVisitor>(scoped ref TVisitor visitor) => visitor.Visit<TForm>();

    public sealed override ModelState CreateState(SeriesModel model) => new ModelState<TForm>(model);
}
