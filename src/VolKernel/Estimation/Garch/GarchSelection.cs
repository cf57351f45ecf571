using System.Collections.Immutable;

namespace VolKernel;

/// <summary>The outcome of <see cref="Garch.Select"/>.</summary>
public sealed class GarchSelection
{
    internal GarchSelection(GarchFit best, ImmutableArray<GarchFit> candidates, InformationCriterion criterion) =>
        (Best, Candidates, Criterion) = (best, candidates, criterion);

    /// <summary>The winner, fitted to the whole series.</summary>
    public GarchFit Best { get; }

    /// <summary>Every candidate on the observations that all can use, the best first and any that did not converge last.</summary>
    public ImmutableArray<GarchFit> Candidates { get; }

    /// <summary>The criterion of the ranking.</summary>
    public InformationCriterion Criterion { get; }

    /// <summary>The ranking as a table.</summary>
    public override string ToString()
    {
        var table = new TextTable("model", "log-likelihood", "AIC", "BIC");
        foreach (GarchFit fit in Candidates)
        {
            string name = fit.Model.Spec + (fit.Converged ? "" : " (not converged)");
            table.Add(name, TextTable.Number(fit.LogLikelihood, "F3"), TextTable.Number(fit.Aic, "F2"), TextTable.Number(fit.Bic, "F2"));
        }

        return table.ToString();
    }

    /// <summary>The candidates, or the default ones, once they are known to be comparable.</summary>
    internal static ModelSpec[] Check(IEnumerable<ModelSpec>? candidates, GarchOptions options)
    {
        bool isRobust = options.Method == GarchMethod.Robust;
        candidates ??=
            from name in (string[])["garch", "gjr", "tgarch", "aparch", "egarch"]
            from order in ((int P, int Q)[])[(1, 1), (2, 1), (1, 2)]
            from noise in isRobust ? [NoiseFamily.Normal] : (NoiseFamily[])[NoiseFamily.Normal, NoiseFamily.StudentT]
            select new ModelSpec { Volatility = VolatilitySpec.FromName(name, order.P, order.Q), Noise = noise };
        ModelSpec[] specs = [.. candidates];
        if (specs.Length == 0 || Array.IndexOf(specs, null) >= 0)
            throw Guard.Error($"There must be at least one candidate, and none may be null.", nameof(candidates));
        if (isRobust && specs.Length > 1 && specs.Any(spec => spec.Noise != NoiseFamily.Normal))
            throw Guard.Error($"Robust fits compare only under normal noise, where they share one loss.", nameof(candidates));
        if (options.Fixed?.Keys.FirstOrDefault(name => !specs.Any(spec => spec.ParameterNames.Contains(name))) is { } unknown)
            throw Guard.Error($"No candidate has the fixed parameter '{unknown}'.", nameof(options));
        return specs;
    }
}
