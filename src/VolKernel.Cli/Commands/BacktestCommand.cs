namespace VolKernel.Cli;

internal sealed class BacktestCommand : ToolCommand
{
    private const double Level = 0.05;

    private readonly InputArguments _input;
    private readonly EstimatorArguments _estimator;
    private readonly RiskArguments _risk;
    private readonly Setting<int> _window, _refitEvery;
    private readonly Setting _expanding;
    private readonly Setting<string?> _report, _output;

    public BacktestCommand(Host host)
        : base(
            host,
            "backtest",
            "Test a model's one-step value at risk out of sample, refitting as the window moves.",
            "prices.csv --prices --model gjr --dist t --refit-every 20 --report backtest.html",
            "returns.csv --window 1500 --expanding --probability 0.05 --risk historical --json")
    {
        var defaults = new BacktestOptions();
        _estimator = new(Settings, "garch");
        _window = Settings.Integer("--window", "N", $"Values in each fit. Default: {defaults.Window}.", defaults.Window, 2, Limits.MaxLength);
        _expanding = Settings.Switch("--expanding", "Start every window at the first value. By default the window rolls.");
        _refitEvery = Settings.Integer("--refit-every", "N", "Steps from one fit to the next. Default: 1.", 1, 1, Limits.MaxLength);
        _risk = new(Settings);
        _report = Settings.Report();
        _output = Settings.Text("--output", "FILE.csv", "Write each value with its forecast and whether it exceeded the value at risk.");
        _input = new(this);
    }

    protected override int Execute()
    {
        Files.CheckTargets([_input.Path], _report, _output);
        Estimator estimator = _estimator.Build();
        DataSeries series = _input.ReadOne();
        if (series.Values.Length < _window.Value + 2)
        {
            throw new ToolException(
                $"The series has {Messages.Count(series.Values.Length, "value")}, which leaves too few after a window of {_window.Value:N0}. Lower --window.");
        }

        var options = new BacktestOptions { Window = _window.Value, Expanding = _expanding.IsGiven, RefitEvery = _refitEvery.Value, Risk = _risk.Over(new()) };
        BacktestResult result = ProgressBar.Run(Host, "Backtesting", progress => estimator.Backtest(series.Values, options, progress, Host.Cancellation));
        BacktestStep[] exceeded = [.. result.Steps.Where(step => step.Exceeded)];
        bool converged = result.Refits.All(refit => refit.Converged);

        WriteFile(_output, writer => Csv.Write(writer, result.Steps.Length, Columns(series, result), Host.Cancellation));
        WriteFile(_report, page => HtmlReport.Write(
            page, $"Backtest of {SafeText.Shorten(series.Name)} in {_input.Source}", Describe(series, result, exceeded), BacktestCharts.Of(series, result),
            Host.Messages.Notices));
        Print(
            json => json.Text("model", estimator.Model).Text("method", estimator.Method).Input(series)
                .Number("observations", result.Steps.Length).Number("window", options.Window).Flag("expanding", options.Expanding)
                .Number("refits", result.Refits.Length).Flag("converged", converged)
                .Number("probability", options.Risk.Probability).Text("risk", RiskArguments.Word(options.Risk.Method))
                .Number("exceedances", result.Exceedances).Number("exceedanceRate", result.ExceedanceRate)
                .Test("kupiec", result.Kupiec).Test("independence", result.Independence).Test("christoffersen", result.Christoffersen)
                .Objects(
                    "exceeded", exceeded, (item, step) => item.Place(series, step.Index).Number("value", step.Value).Number("valueAtRisk", step.ValueAtRisk))
                .Texts("warnings", result.Warnings),
            () => Describe(series, result, exceeded));
        return ExitCode.Of(converged);
    }

    private static CsvColumn[] Columns(DataSeries series, BacktestResult result)
    {
        CsvColumn Of(string name, Func<BacktestStep, double> value) => CsvColumn.Of(name, row => value(result.Steps[row]));
        return
        [
            CsvColumn.OfPlaces(series, result.Steps[0].Index), Of("value", step => step.Value), Of("mean", step => step.Mean),
            Of("volatility", step => step.Volatility), Of("valueAtRisk", step => step.ValueAtRisk),
            Of("expectedShortfall", step => step.ExpectedShortfall), Of("exceeded", step => step.Exceeded ? 1 : 0),
        ];
    }

    private static Document Describe(DataSeries series, BacktestResult result, BacktestStep[] exceeded)
    {
        const int Shown = 10;
        double probability = result.Options.Risk.Probability;
        string rate = result.Kupiec.PValue >= Level
            ? "That is within chance of the promised rate"
            : $"That is too {(result.ExceedanceRate > probability ? "often: the model understates the risk" : "seldom: the model overstates the risk")}";
        Document text = new Document().Heading("Summary")
            .Point($"From {series.Place(result.Steps[0].Index)} to {series.Place(result.Steps[^1].Index)}, the loss exceeded the " +
                $"{RiskArguments.Level(probability)} value at risk in {Wording.Percent(result.ExceedanceRate)} of the steps. " +
                $"{rate} ({Wording.P(result.Kupiec.PValue)}).")
            .Point((result.Independence.PValue >= Level
                ? "There is no sign that one exceedance changes the odds of the next"
                : "Exceedances depend on one another") +
                $" ({Wording.P(result.Independence.PValue)}).")
            .Heading("Tests").Verbatim(result);
        return exceeded.Length == 0 ? text : text.Heading(exceeded.Length > Shown ? $"The {Shown} largest exceedances" : "Exceedances").Grid(
            [series.HasDates ? "date" : "place", "loss", "value at risk"],
            exceeded.OrderBy(step => step.Value + step.ValueAtRisk).Take(Shown).OrderBy(step => step.Index)
                .Select(step => new[] { series.Place(step.Index), Wording.Number(-step.Value), Wording.Number(step.ValueAtRisk) }));
    }
}
