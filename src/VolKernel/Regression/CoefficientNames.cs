namespace VolKernel;

/// <summary>The names of a regression's coefficients, built only when they are needed.</summary>
internal readonly record struct CoefficientNames(bool Intercept, string Stem, IReadOnlyList<string>? Given = null)
{
    /// <summary>The names of this many coefficients: the intercept, then the given names or the stem with a number.</summary>
    public string[] All(int count)
    {
        string[] names = new string[count];
        for (int j = 0, column = Intercept ? -1 : 0; j < count; j++, column++)
            names[j] = column < 0 ? "intercept" : Given?[column] ?? FormattableString.Invariant($"{Stem}{column + 1}");
        return names;
    }
}
