namespace VolKernel.Studies;

/// <summary>A seeded simulation study that prints Markdown tables and checks its targets. Subclasses are found by reflection.</summary>
internal abstract class Study
{
    private bool _held;

    /// <summary>The name on the command line.</summary>
    public abstract string Name { get; }

    /// <summary>What the study shows, in one line.</summary>
    public abstract string Description { get; }

    /// <summary>Runs the study, and says whether every target held.</summary>
    public bool Execute()
    {
        _held = true;
        Run();
        return _held;
    }

    protected abstract void Run();

    /// <summary>Runs replications 0 to count − 1 on all cores; results keep that order.</summary>
    protected static T[] Replicate<T>(int count, Func<int, T> replication)
    {
        var results = new T[count];
        Parallel.For(0, count, i => results[i] = replication(i));
        return results;
    }

    protected static double RootMeanSquare(IEnumerable<double> errors) => Math.Sqrt(errors.Average(e => e * e));

    protected static void Header(params string[] cells)
    {
        Console.WriteLine();
        Row(cells);
        Console.WriteLine(string.Concat(cells.Select(_ => "|---")) + "|");
    }

    protected static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>Records a target; a miss is printed to standard error and makes the exit code 1.</summary>
    protected void Target(bool holds, string target)
    {
        _held &= holds;
        if (!holds)
            Console.Error.WriteLine($"MISSED: {target}");
    }
}
