namespace VolKernel.Cli;

internal sealed class RegressCommand : ToolCommand
{
    private readonly InputArguments _input;
    private readonly Setting<string?> _response, _weights;
    private readonly Setting<string[]> _predictors, _test;
    private readonly Setting<double> _quantile;
    private readonly Setting _noIntercept;

    public RegressCommand(Host host)
        : base(
            host,
            "regress",
            "Regress one column on others by least absolute deviations, or at any quantile.",
            "stackloss.csv --response stack.loss",
            "stackloss.csv --response stack.loss --predictors Air.Flow Water.Temp --quantile 0.25 --test Water.Temp --json")
    {
        _response = Settings.Text("--response", "COLUMN", "The column to explain.", required: true);
        _predictors = Settings.Texts("--predictors", "COLUMN", "The columns that explain it. Default: every other numeric one.");
        _quantile = Settings.Number("--quantile", "T", "The quantile. Default: 0.5.", 0.5, NumberRange.Probability);
        _weights = Settings.Text("--weights", "COLUMN", "A column that multiplies each row's loss.");
        _noIntercept = Settings.Switch("--no-intercept", "Leave out the constant.");
        _test = Settings.Texts("--test", "NAME", "Test that these coefficients are all zero (Wald).");
        _input = new(this, picksColumn: false);
    }

    protected override int Execute()
    {
        DataSeries[] columns = _input.Read((reader, stream) => reader.ReadJoint(stream, _response.Value!, _predictors.Value, _weights.Value));
        DataSeries response = columns[0];
        DataSeries[] predictors = columns[1..^(_weights.IsGiven ? 1 : 0)];
        double[] weights = _weights.IsGiven ? columns[^1].Values : [];
        if (Array.FindIndex(weights, weight => weight < 0) is >= 0 and int negative)
            throw new ToolException($"Line {response.Line(negative)}: the weight {weights[negative]} is negative.");
        _noIntercept.AppliesOnly(predictors.Length > 0, "with a predictor: nothing else is left to fit");
        if (predictors.Length == 0)
            Host.Messages.Warn("There is no predictor, so the fit is a quantile of the response.");

        double[] design = new double[(long)response.Values.Length * predictors.Length];
        for (int i = 0; i < design.Length; i++)
            design[i] = predictors[i % predictors.Length].Values[i / predictors.Length];
        var options = new QuantileOptions
        {
            Quantile = _quantile.Value,
            Intercept = !_noIntercept.IsGiven,
            Weights = weights,
            ColumnNames = Array.ConvertAll(predictors, column => column.Name),
        };
        RegressionFit fit = QuantileRegression.Fit(design, response.Values, options, Host.Cancellation);
        TestResult? wald = _test.IsGiven ? Wald(fit) : null;

        Print(
            json => json.Text("response", response.Name).Number("droppedRows", response.DroppedRows).Fit(fit).Test("wald", wald),
            () =>
            {
                Document text = new Document().Paragraph($"Response: {response.Name}").Verbatim(fit);
                return wald is null ? text : text.Paragraph($"That {Wording.List(_test.Value)} {(_test.Value.Length == 1 ? "is" : "are")} zero. {wald}");
            });
        return ExitCode.Of(fit.Converged);
    }

    private TestResult Wald(RegressionFit fit)
    {
        string[] names = [.. fit.Parameters.Names];
        int[] tested =
            [.. _test.Value.Select(name => Array.FindIndex(names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int index
            ? index
            : throw new ToolException($"--test: there is no coefficient {SafeText.Quote(name)}. They are {Wording.List(names)}.")).Distinct()];
        return fit.StandardErrors.Values.Contains(null)
            ? throw new ToolException("--test needs standard errors, and this fit has none.")
            : fit.Wald([.. tested.SelectMany(index => names.Select((_, column) => column == index ? 1.0 : 0))]);
    }
}
