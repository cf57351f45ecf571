namespace VolKernel;

/// <summary>The families of noise law that a likelihood fit can estimate.</summary>
public enum NoiseFamily
{
    /// <summary>Normal; no parameters.</summary>
    Normal,

    /// <summary>Student's t; parameter <c>nu</c>.</summary>
    StudentT,

    /// <summary>Hansen's skewed t; parameters <c>nu</c> and <c>skew</c>.</summary>
    SkewT,

    /// <summary>The generalised error law; parameter <c>nu</c>.</summary>
    Ged,
}

/// <summary>What each <see cref="NoiseFamily"/> is made of.</summary>
internal static class NoiseFamilies
{
    /// <summary>The number of shape parameters: none, nu, or nu and skew.</summary>
    public static int ShapeCount(this NoiseFamily family) => family switch
    {
        NoiseFamily.Normal => 0,
        NoiseFamily.SkewT => 2,
        _ => 1,
    };

    /// <summary>The member with these shape parameters.</summary>
    public static NoiseLaw Law(this NoiseFamily family, ReadOnlySpan<double> shape) => family switch
    {
        NoiseFamily.StudentT => NoiseLaw.StudentT(shape[0]),
        NoiseFamily.SkewT => NoiseLaw.SkewT(shape[0], shape[1]),
        NoiseFamily.Ged => NoiseLaw.Ged(shape[0]),
        _ => NoiseLaw.Normal,
    };

    /// <summary>The family in words.</summary>
    public static string Describe(this NoiseFamily family) => family switch
    {
        NoiseFamily.StudentT => "t",
        NoiseFamily.SkewT => "skewed t",
        NoiseFamily.Ged => "GED",
        _ => "normal",
    };
}
