namespace VolKernel;

/// <summary>How a model of the GARCH family is fitted.</summary>
public enum GarchMethod
{
    /// <summary>Maximum likelihood under the model's noise family; quasi-maximum likelihood when the noise follows another law.</summary>
    Likelihood,

    /// <summary>A loss of bounded influence and a recursion with bounded propagation, after Muler and Yohai, so that bad ticks do little harm.</summary>
    Robust,
}

/// <summary>The criterion by which a model is chosen; the smallest value wins.</summary>
public enum InformationCriterion
{
    /// <summary>Schwarz's: k log n − 2 log L.</summary>
    Bic,

    /// <summary>Akaike's: 2k − 2 log L.</summary>
    Aic,
}

/// <summary>Options of <see cref="Garch"/>'s fits. The defaults need no tuning.</summary>
public sealed record GarchOptions
{
    /// <summary>The estimator; maximum likelihood by default.</summary>
    public GarchMethod Method { get; init; }

    /// <summary>A warm start: a model of the same form, such as the fit to yesterday's window. It saves time and does not narrow the search.</summary>
    public SeriesModel? Start { get; init; }

    /// <summary>Parameters to hold at given values, by name and in the units of the series, such as APARCH's <c>delta</c>.</summary>
    public IReadOnlyDictionary<string, double>? Fixed { get; init; }

    /// <summary>Whether to hold the persistence P below 1. Off by default: on real series the maximum often lies just above 1.</summary>
    public bool RequireStationary { get; init; }

    /// <summary>Whether the start is known to lie on the highest summit, so that a climb that ends well need not explore.</summary>
    internal bool TrustsStart { get; init; }

    internal static GarchOptions Default { get; } = new();

    /// <summary>Writes each fixed value at its parameter's place, and NaN at the others.</summary>
    internal void WriteFixed(in ParameterLayout layout, Span<double> values)
    {
        values.Fill(double.NaN);
        if (Fixed is not { Count: > 0 })
            return;

        // A second news parameter is checked against the widest range that a free first one allows.
        double[] probe = [.. Enumerable.Repeat(double.MaxValue, layout.Shape), Starts.UsualNu(layout.Spec.Noise), 0];
        foreach ((string name, double value) in Fixed)
            probe[layout.IndexOf(name)] = values[layout.IndexOf(name)] = value;
        foreach (string name in Fixed.Keys)
            ParameterRanges.Check(layout, layout.IndexOf(name), probe);
        layout.Spec.Noise.Law(probe.AsSpan(layout.Shape));
    }
}
