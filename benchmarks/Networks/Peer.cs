using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using SpdBench.Datasets.Samples;

namespace SpdBench.Benchmarks.Networks;

/// <summary>spd_learn and the authors' code, in the Python that the variable PYTHON names.</summary>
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

    /// <summary>Each configuration keeps its best time.</summary>
    public static double[]? EpochSeconds(Shape shape, SampleSet samples, Configuration[] configurations)
    {
        if (Versions is null)
        {
            return null;
        }

        string[] rest = [string.Join(',', shape.Dims), $"{shape.Classes}", .. configurations.Select(each => each.Name)];
        var runs = Outputs("peer_epoch.py", samples, files => [.. files, .. rest])
            .ConvertAll(output => Configuration.Seconds(output, configurations)!);
        return runs.Count == 0 ? null : [.. configurations.Select((_, index) => runs.Min(run => run[index]))];
    }

    /// <summary>What a script prints. OpenBLAS may not recognise a new processor, so its AVX-512 kernels are tried too.</summary>
    /// <param name="arguments">Gives the script's arguments, from the files of the samples' values and labels.</param>
    public static List<string> Outputs(string script, SampleSet samples, Func<string[], string[]> arguments)
    {
        var folder = Directory.CreateTempSubdirectory("spdbench-peer-");
        try
        {
            var values = Path.Combine(folder.FullName, "values");
            var labels = Path.Combine(folder.FullName, "labels");
            File.WriteAllBytes(values, MemoryMarshal.AsBytes<double>(samples.ToArray()));
            File.WriteAllBytes(labels, MemoryMarshal.AsBytes<int>(samples.Labels.Labels));
            string[] command = [Path.Combine(AppContext.BaseDirectory, script), .. arguments([values, labels])];
            return [.. Environments().Select(environment => Child.Output(Python, command, environment)).OfType<string>()];
        }
        finally
        {
            folder.Delete(recursive: true);
        }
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
