using System.Text.Json;
using SpdBench.Geometry;
using SpdBench.Models.Networks;

namespace SpdBench.Benchmarks.Networks;

/// <summary>A training epoch of <c>spdnet</c> and of <c>network</c>, beside spd_learn.</summary>
internal static class Epochs
{
    /// <summary>Times <c>spdnet</c> only, and prints JSON: for a child process, or a profiler.</summary>
    public const string AloneFlag = "--alone";

    public static void Print(Shape[] shapes, Configuration[] configurations)
    {
        Console.WriteLine($"\nPeer: {Peer.Versions ?? "spd_learn is not importable; set PYTHON and PYTHONPATH to compare with it"}.");
        Configuration.WarmUp();
        Configuration.WarmUp(network: true);
        foreach (var shape in shapes)
        {
            var (samples, origin) = shape.Load();
            double[] Each(Func<Configuration, double> time) => Array.ConvertAll(configurations, time.Invoke);
            var peer = Peer.EpochSeconds(shape, samples, configurations);
            (string Name, double[]? Seconds)[] rows =
            [
                ("spdnet", Each(configuration => configuration.EpochSeconds(shape, samples))),
                ("spdnet, `adam`", Each(configuration => configuration.EpochSeconds(shape, samples, OptimizerKind.Adam))),
                ("spdnet, AVX-512 off", WithoutAvx512(shape, configurations)),
                ("network", Each(configuration => configuration.NetworkEpochSeconds(shape, samples))),
                ("spd_learn", peer),
            ];

            Markdown.Table(
                $"{shape.Name} ({string.Join(", ", shape.Dims)}), {samples.Count} {origin} matrices: ms an epoch",
                ["", .. configurations.Select(configuration => configuration.Name), "over spd_learn", "least"]);
            foreach (var (name, seconds) in rows.Where(row => row.Seconds is not null))
            {
                var least = peer is null ? "not run" : $"{peer.Zip(seconds!, (theirs, ours) => theirs / ours).Min():0.0}×";
                Markdown.Row([name, .. seconds!.Select(time => $"{1e3 * time:0.0}"), Markdown.Ratio(peer, seconds), least]);
            }
        }
    }

    public static void PrintAlone(Shape[] shapes, Configuration[] configurations)
    {
        Configuration.WarmUp();
        foreach (var shape in shapes)
        {
            var samples = shape.Load().Samples;
            var seconds = configurations.ToDictionary(
                configuration => configuration.Name,
                configuration => Math.Round(configuration.EpochSeconds(shape, samples), 5));
            Console.WriteLine(JsonSerializer.Serialize(seconds));
        }
    }

    private static double[]? WithoutAvx512(Shape shape, Configuration[] configurations)
    {
        string[] arguments = [AloneFlag, shape.Name, .. configurations.Select(configuration => configuration.Name)];
        return Simd.VectorBits < 512
            ? null
            : Configuration.Seconds(Child.Output(Environment.ProcessPath!, arguments, ("DOTNET_EnableAVX512", "0")), configurations);
    }
}
