namespace VolKernel;

public sealed partial record VolatilitySpec
{
    /// <summary>Glosten, Jagannathan and Runkle's model: σ²_t = ω + Σ (α_i + γ_i 1{e_{t−i} &lt; 0}) e²_{t−i} + Σ β_j σ²_{t−j}.</summary>
    /// <exception cref="ArgumentException">p is below 1, q below 0, or either above <see cref="Limits.MaxOrder"/>.</exception>
    public static VolatilitySpec Gjr(int p = 1, int q = 1) => new(GjrEquation.Instance, p, q);
}

/// <summary>GJR: a⁺ = α and a⁻ = α + γ.</summary>
internal sealed class GjrEquation : VolatilityEquation<SquareForm>
{
    public static readonly GjrEquation Instance = new();

    public override string Name => "gjr";

    public override (double Lower, double Upper) SecondRange(double first) => (0 - first, double.PositiveInfinity);

    public override (double Lower, double Upper) FirstRangeGiven(double second) => (Math.Max(0, -second), double.PositiveInfinity);

    public override string DescribeBound(string first, string second, bool isNegative) => isNegative ? $"{first} + {second}" : first;

    public override (HyperDual Plus, HyperDual Minus) ToCanonical(HyperDual first, HyperDual second, HyperDual power) => (first, first + second);

    public override (HyperDual First, HyperDual Second) ToPublished(HyperDual plus, HyperDual minus, HyperDual power) => (plus, minus - plus);
}
