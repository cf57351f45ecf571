using System.Text.Json;

namespace VolKernel.Benchmarks;

/// <summary>
/// Times us and a peer in one run: the same data, one thread each, in alternating rounds after a warm-up, each side by its own clock. A case
/// fails unless our objective is at least as good as the peer's.
/// </summary>
internal static class PeerComparison
{
    private const int Rounds = 7;
    private const double RoundSeconds = 0.25;
    private const double WarmUpSeconds = 2.5;

    public static int Run(string[] options)
    {
        bool asJson = options.Contains("--json");
        string[] rest = [.. options.Where(option => option != "--json")];
        var chosen = PeerCase.All.Where(entry => rest is [] || (rest is ["--only", string name] && name == entry.Name)).ToArray();
        if (chosen.Length == 0)
            return Fail($"Usage: peers [--only NAME] [--json], where NAME is one of {string.Join(", ", PeerCase.All.Select(entry => entry.Name))}.");

        // The folder beside the checkout is where .ci/run looks for the series that may not be redistributed.
        string beside = Path.Combine(ReferenceData.RepositoryRoot, "..", "shared", "data");
        if (ReferenceData.ExternalFolder is null && Directory.Exists(beside))
            Environment.SetEnvironmentVariable(ReferenceData.Variable, beside);

        if (!asJson)
            Console.WriteLine($"Vector width: {(int)Lanes.Best} bits\n\n| case | ours | peer | its time | ratio | target |\n|---|---|---|---|---|---|");
        List<Outcome> outcomes = [];
        int exitCode = 0;
        foreach ((string name, double target, Func<string, PeerCase> create) in chosen)
        {
            try
            {
                Outcome outcome = Compare(create(name));
                outcomes.Add(outcome);
                (string ours, string theirs) = (Clock.Show(outcome.OursSeconds), Clock.Show(outcome.PeerSeconds));
                if (!asJson)
                    Console.WriteLine($"| {name} | {ours} | {outcome.Peer} | {theirs} | {outcome.Ratio:F1}× | {target}× |");
            }
            catch (Exception error) when (error is InvalidOperationException or IOException)
            {
                exitCode = Fail($"{name}: {error.Message}");
            }
        }

        if (asJson)
            Console.WriteLine(JsonSerializer.Serialize(outcomes, JsonSerializerOptions.Web));
        return exitCode;
    }

    private static Outcome Compare(PeerCase work)
    {
        using var peer = new RPeer(work);
        Dictionary<string, double> estimates = [];
        foreach (string contender in peer.Contenders)
        {
            for (int i = 0; i < work.Series.Length; i++)
            {
                double ours = work.Loss(work.Series[i], [.. work.Fit(work.Series[i])]), theirs = work.Loss(work.Series[i], peer.Answer(contender, i));
                if (!(ours <= theirs + (1e-12 * Math.Abs(theirs))))
                    throw new InvalidOperationException($"our objective, {ours:R}, is worse than that of {contender}, {theirs:R}.");
            }

            estimates[contender] = peer.Seconds(contender, 1);
        }

        // A contender far behind the best is not timed again.
        Dictionary<string, List<double>> times =
            estimates.Where(pair => pair.Value < 2 * estimates.Values.Min()).ToDictionary(pair => pair.Key, _ => new List<double>());
        List<double> own = [];
        Seconds(work, WarmUpSeconds);
        for (int round = 0; round < Rounds; round++)
        {
            own.Add(Seconds(work, RoundSeconds));
            foreach ((string contender, List<double> list) in times)
                list.Add(peer.Seconds(contender, (int)Math.Ceiling(RoundSeconds / (estimates[contender] * work.Series.Length))));
        }

        (string fastest, double seconds) = times.Select(pair => (pair.Key, Median: Robust.Median([.. pair.Value]))).MinBy(pair => pair.Median);
        return new(work.Name, Robust.Median([.. own]), seconds, fastest);
    }

    private static double Seconds(PeerCase work, double atLeast) =>
        Clock.Seconds(() => Array.ForEach(work.Series, series => work.Fit(series)), atLeast) / work.Series.Length;

    private static int Fail(string message)
    {
        Console.Error.WriteLine(message);
        return 1;
    }

    private sealed record Outcome(string Name, double OursSeconds, double PeerSeconds, string Peer)
    {
        public double Ratio => PeerSeconds / OursSeconds;
    }
}
