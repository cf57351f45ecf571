using System.Collections.Immutable;

namespace VolKernel.Cli;

/// <summary>The plots of a backtest.</summary>
internal static class BacktestCharts
{
    public static IEnumerable<Chart> Of(DataSeries series, BacktestResult result)
    {
        ImmutableArray<BacktestStep> steps = result.Steps;
        (int first, double probability) = (steps[0].Index, result.Options.Risk.Probability);
        yield return SeriesCharts.Exceedances(
            series, first, i => steps[i].ValueAtRisk, probability, "Each value at risk was forecast from the values before it alone.");

        int[] counts = new int[steps.Length];
        for (int i = 0, count = 0; i < counts.Length; i++)
            counts[i] = count += steps[i].Exceeded ? 1 : 0;
        var running = new Chart("Exceedances so far", "A sound model stays near the dashed line; a steep stretch is a cluster of losses.", series, "count");
        yield return running
            .Line("expected", Chart.Grey, running.InTime(first, steps.Length, i => probability * (i + 1)).Where((_, i) => i % 10 == 0), dashed: true)
            .Line("observed", Chart.Red, running.InTime(first, steps.Length, i => counts[i]), 1.6);

        var volatility = new Chart("Forecast volatility", "The standard deviation forecast one step ahead.", series, "volatility");
        yield return volatility.Line(null, Chart.Blue, volatility.InTime(first, steps.Length, i => steps[i].Volatility));
        yield return SeriesCharts.Quantiles([.. steps.Select(step => (step.Value - step.Mean) / step.Volatility)], result.Refits[^1].Model.Noise);
    }
}
