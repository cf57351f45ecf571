using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;

namespace VolKernel.Benchmarks;

/// <summary>An R process that holds a case's data, and fits and times on request. See peers.R.</summary>
internal sealed class RPeer : IDisposable
{
    private const string Advice = "Run bench/install-peers to install R and the peers.";

    private readonly string _file = Path.GetTempFileName();
    private readonly Process _process;

    public RPeer(PeerCase work)
    {
        File.WriteAllBytes(_file, MemoryMarshal.AsBytes<double>([.. work.Series.SelectMany(series => series)]));
        string script = Path.Combine(AppContext.BaseDirectory, "Peers", "peers.R");
        var start = new ProcessStartInfo("Rscript", [script, work.Name, _file, $"{work.Series.Length}", $"{work.Order}"])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["OMP_NUM_THREADS"] = "1", ["OPENBLAS_NUM_THREADS"] = "1" },
        };
        try
        {
            _process = Process.Start(start)!;
            Contenders = Read();
        }
        catch (Win32Exception)
        {
            throw new InvalidOperationException($"Rscript was not found. {Advice}");
        }
        finally
        {
            File.Delete(_file);
        }
    }

    public string[] Contenders { get; }

    public double[] Answer(string contender, int series) => Ask($"answer {contender} {series}");

    public double Seconds(string contender, int passes) => Ask($"time {contender} {passes}")[0];

    public void Dispose()
    {
        _process.StandardInput.Close();
        _process.WaitForExit();
        _process.Dispose();
    }

    private double[] Ask(string request)
    {
        _process.StandardInput.WriteLine(request);
        return [.. Read().Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
    }

    private string[] Read() =>
        _process.StandardOutput.ReadLine()?.Split(' ', StringSplitOptions.RemoveEmptyEntries) ?? throw new InvalidOperationException($"R stopped. {Advice}");
}
