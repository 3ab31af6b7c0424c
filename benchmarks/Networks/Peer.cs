using System.Runtime.Intrinsics.X86;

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

    /// <summary>OpenBLAS may not recognise a new processor, so its AVX-512 kernels are tried too. Each configuration keeps its best time.</summary>
    public static double[]? EpochSeconds(Shape shape, Configuration[] configurations)
    {
        (string, string)[] oneThread = [("OPENBLAS_NUM_THREADS", "1"), ("OMP_NUM_THREADS", "1")];
        (string, string)[][] environments = Versions is null ? [] : Avx512F.IsSupported ? [oneThread, [.. oneThread, ("OPENBLAS_CORETYPE", "SkylakeX")]] : [oneThread];
        string[] arguments = [Path.Combine(AppContext.BaseDirectory, "peer_epoch.py"), shape.Name.ToLowerInvariant()];
        var runs = environments.Select(environment => Child.Seconds(Child.Output(Python, arguments, environment), configurations)).OfType<double[]>().ToList();
        return runs.Count == 0 ? null : [.. configurations.Select((_, index) => runs.Min(run => run[index]))];
    }
}
