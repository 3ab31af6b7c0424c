using System.Diagnostics;
using System.Text.Json;

namespace SpdBench.Benchmarks.Search;

/// <summary>
/// Optuna's TPE, in the Python that <c>PYTHON</c> names. It asks for each value, so both sides have one function.
/// </summary>
internal sealed class Optuna(Process python, string version) : IDisposable
{
    public string Version => version;

    public static Optuna Start()
    {
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("PYTHON") ?? "python3",
            [Path.Combine(AppContext.BaseDirectory, "optuna_peer.py")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["OMP_NUM_THREADS"] = "1", ["OPENBLAS_NUM_THREADS"] = "1" },
        };
        var python = Process.Start(start)!;
        var version = python.StandardOutput.ReadLine();
        return new(python, version ?? throw new IOException("Set PYTHON to a Python that can import optuna."));
    }

    /// <summary>The value of each trial.</summary>
    public double[] Minimise(TestFunction function, int seed, int trials)
    {
        var domain = function.Domain.Select(ends => new[] { ends.Low, ends.High });
        python.StandardInput.WriteLine(JsonSerializer.Serialize(new { domain, seed, trials }));
        var values = new double[trials];
        for (var trial = 0; trial < trials; trial++)
        {
            var point = python.StandardOutput.ReadLine() ?? throw new IOException("Optuna stopped.");
            values[trial] = function.At(JsonSerializer.Deserialize<double[]>(point)!);
            python.StandardInput.WriteLine(JsonSerializer.Serialize(values[trial]));
        }

        return values;
    }

    public void Dispose()
    {
        python.StandardInput.Close();
        python.WaitForExit();
        python.Dispose();
    }
}
