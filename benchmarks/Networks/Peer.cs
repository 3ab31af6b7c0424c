using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using SpdBench.Datasets.Samples;

namespace SpdBench.Benchmarks.Networks;

/// <summary>spd_learn, in the Python that the variable PYTHON names.</summary>
internal static class Peer
{
    private const string PrintVersions = """
        import importlib.util, sys
        if not importlib.util.find_spec("spd_learn"):
            sys.exit(1)
        import spd_learn, torch
        print(f"spd_learn {spd_learn.__version__}, PyTorch {torch.__version__}, Python {sys.version.split()[0]}")
        """;

    private static readonly string Python = Environment.GetEnvironmentVariable("PYTHON") ?? "python3";

    /// <summary>Null if spd_learn cannot be imported.</summary>
    public static string? Versions { get; } = Child.Output(Python, ["-c", PrintVersions]);

    /// <summary>
    /// OpenBLAS may not recognise a new processor, so its AVX-512 kernels are tried too. Each configuration keeps its best time.
    /// </summary>
    public static double[]? EpochSeconds(Shape shape, SampleSet samples, Configuration[] configurations)
    {
        if (Versions is null)
        {
            return null;
        }

        var folder = Directory.CreateTempSubdirectory("spdbench-peer-");
        try
        {
            string[] arguments =
            [
                .. Arguments(folder, shape, samples),
                .. configurations.Select(configuration => configuration.Name),
            ];
            var runs = Environments()
                .Select(environment => Configuration.Seconds(Child.Output(Python, arguments, environment), configurations))
                .OfType<double[]>()
                .ToList();
            return runs.Count == 0 ? null : [.. configurations.Select((_, index) => runs.Min(run => run[index]))];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static string[] Arguments(DirectoryInfo folder, Shape shape, SampleSet samples)
    {
        var matrices = Path.Combine(folder.FullName, "matrices");
        var labels = Path.Combine(folder.FullName, "labels");
        File.WriteAllBytes(matrices, MemoryMarshal.AsBytes<double>(samples.ToArray()));
        File.WriteAllBytes(labels, MemoryMarshal.AsBytes<int>(samples.Labels.Labels));
        var script = Path.Combine(AppContext.BaseDirectory, "peer_epoch.py");
        return [script, matrices, labels, string.Join(',', shape.Dims), $"{shape.Classes}"];
    }

    private static IEnumerable<(string, string)[]> Environments()
    {
        (string, string)[] oneThread = [("OPENBLAS_NUM_THREADS", "1"), ("OMP_NUM_THREADS", "1")];
        yield return oneThread;
        if (Avx512F.IsSupported)
        {
            yield return [.. oneThread, ("OPENBLAS_CORETYPE", "SkylakeX")];
        }
    }
}
