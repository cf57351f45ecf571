namespace VolKernel.Cli;

/// <summary>A fit with the tests that were run on it.</summary>
internal sealed record CheckedFit(FitResult Fit)
{
    public GarchSelection? Selection { get; init; }

    public PortmanteauResult[] Portmanteau { get; init; } = [];

    public ResidualTestsResult? Diagnostics { get; init; }

    public SpecificationResult? Specification { get; init; }

    /// <summary>The sign portmanteau tests at the lags given, or else at those of 5, 10 and 20 that the series is long enough for.</summary>
    public static PortmanteauResult[] SignTests(AutoregressionFit fit, int[] lags, double trimming = 0)
    {
        if (lags.Length == 0)
            lags = Array.FindAll([5, 10, 20], count => 3 * count <= fit.Observations);
        else if (lags.Max() >= fit.Observations)
            throw new ToolException($"--lags {lags.Max()} needs more than the {Messages.Count(fit.Observations, "residual")} of this fit.");
        return Array.ConvertAll(lags, count =>
        {
            PortmanteauResult test = fit.Portmanteau(count, trimming);
            LongSeries.EndStage(fit.Observations);
            return test;
        });
    }

    public JsonOutput WriteTo(JsonOutput json)
    {
        json.Fit(Fit);
        if (Fit is AutoregressionFit)
        {
            PortmanteauResult? longest = Portmanteau.MaxBy(test => test.Lags);
            json.Objects("portmanteau", Portmanteau, (item, test) => item
                    .Number("lags", test.Lags).Number("statistic", test.Statistic).Number("pValue", test.PValue)
                    .Number("degreesOfFreedom", test.DegreesOfFreedom).Texts("warnings", test.Warnings))
                .Numbers("signAutocorrelations", longest?.Autocorrelations ?? []).Numbers("signAutocorrelationBands", longest?.Bands ?? []);
        }

        if (Selection is { } ranking)
        {
            json.Objects("selection", ranking.Candidates, (item, fit) => item
                .Text("model", fit.Model.Spec.Volatility.Name).Number("p", fit.Model.Spec.Volatility.P).Number("q", fit.Model.Spec.Volatility.Q)
                .Text("dist", ModelNames.Laws[(int)fit.Model.Spec.Noise]).Flag("converged", fit.Converged)
                .Number("logLikelihood", fit.LogLikelihood).Number("aic", fit.Aic).Number("bic", fit.Bic));
        }

        if (Diagnostics is { } tests)
        {
            json.Object("diagnostics", item => item
                .Test("ljungBox", tests.LjungBox).Test("ljungBoxSquares", tests.LjungBoxSquares).Test("archLm", tests.ArchLm)
                .Test("signBias", tests.SignBias.Joint));
        }

        if (Specification is { } bootstrap)
        {
            json.Object("specification", item => item
                .Number("lags", bootstrap.Lags).Number("statistic", bootstrap.Statistic).Number("pValue", bootstrap.PValue)
                .Number("criticalValue", bootstrap.CriticalValue).Number("replications", bootstrap.Replications));
        }

        return json;
    }

    public Document WriteTo(Document text)
    {
        text.Verbatim(Fit);
        if (Portmanteau.Length > 0)
        {
            text.Grid(
                ["sign portmanteau test", "statistic", "df", "p-value"],
                Portmanteau.Select(test =>
                    new[] { Messages.Count(test.Lags, "lag"), Wording.Number(test.Statistic, 6), $"{test.DegreesOfFreedom}", Wording.PValue(test.PValue) }));
            foreach (string warning in Portmanteau.SelectMany(test => test.Warnings).Distinct())
                text.Paragraph("Warning: " + warning);
        }

        if (Selection is not null)
            text.Heading($"Candidates by {Selection.Criterion.ToString().ToUpperInvariant()}, the best first").Verbatim(Selection);
        if (Diagnostics is not null)
            text.Heading("Residual tests").Verbatim(Diagnostics).Paragraph("A small p-value says that the model has missed something.");
        return Specification is null ? text : text.Heading("Specification test").Paragraph(Specification.ToString());
    }
}
