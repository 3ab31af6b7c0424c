using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.Json;
using SpdBench.Datasets.Samples;

namespace SpdBench.Benchmarks.Classical;

/// <summary>pyRiemann, on one thread, in the Python that <c>PYTHON</c> names.</summary>
internal sealed class Peer(Process python, string version) : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("spdbench-peer-");

    public string Version => version;

    /// <summary>Null when there is no Python, or it cannot import pyRiemann.</summary>
    public static Peer? Start()
    {
        var start = new ProcessStartInfo(
            Environment.GetEnvironmentVariable("PYTHON") ?? "python3",
            [Path.Combine(AppContext.BaseDirectory, "peer.py")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            Environment = { ["OMP_NUM_THREADS"] = "1", ["OPENBLAS_NUM_THREADS"] = "1", ["MKL_NUM_THREADS"] = "1" },
        };
        try
        {
            var python = Process.Start(start)!;
            return python.StandardOutput.ReadLine() is { } version ? new(python, version) : null;
        }
        catch (Win32Exception)
        {
            return null;
        }
    }

    /// <summary>The shortest of some runs, and what they computed.</summary>
    public (double Seconds, double[] Result) Run(string task, SampleSet samples, int repeats)
    {
        var file = Path.Combine(_folder.FullName, "matrices");
        File.WriteAllBytes(file, MemoryMarshal.AsBytes<double>(samples.ToArray()));
        python.StandardInput.WriteLine(
            JsonSerializer.Serialize(
                new { task, file, repeats, size = samples.Shape.Dims[0], classes = samples.Labels.Classes.Count }));
        var seconds = double.Parse(
            python.StandardOutput.ReadLine() ?? throw new IOException("The peer stopped."),
            CultureInfo.InvariantCulture);
        return (seconds, MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(file + ".result")).ToArray());
    }

    public void Dispose()
    {
        python.StandardInput.Close();
        python.WaitForExit();
        python.Dispose();
        _folder.Delete(recursive: true);
    }
}
