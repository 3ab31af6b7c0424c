using System.Text.Json;
using SpdBench.Geometry;
using SpdBench.Models.Networks;

namespace SpdBench.Benchmarks.Networks;

/// <summary>A training epoch on the tuned path, beside the plain path and spd_learn.</summary>
internal static class Epochs
{
    /// <summary>Times the tuned path only, and prints JSON: for a child process, or a profiler.</summary>
    public const string AloneFlag = "--alone";

    public static void Print(Shape[] shapes, Configuration[] configurations)
    {
        Console.WriteLine($"\nPeer: {Peer.Versions ?? "spd_learn is not importable; set PYTHON and PYTHONPATH to compare with it"}.");
        Configuration.WarmUp();
        foreach (var shape in shapes)
        {
            var samples = shape.Draw();
            double[] Time(ComputePath path, OptimizerKind optimizer = default) => [.. configurations.Select(configuration => configuration.EpochSeconds(shape, samples, path, optimizer))];
            (string Name, double[]? Seconds)[] rows =
            [
                ("tuned", Time(ComputePath.Tuned)),
                ("tuned, `adam`", Time(ComputePath.Tuned, OptimizerKind.Adam)),
                ("tuned, AVX-512 off", WithoutAvx512(shape, configurations)),
                ("plain", Time(ComputePath.Plain)),
                ("spd_learn", Peer.EpochSeconds(shape, configurations)),
            ];

            var (plain, peer) = (rows[^2].Seconds, rows[^1].Seconds);
            Markdown.Table($"{shape.Name} ({string.Join(", ", shape.Dims)}), {shape.Count} samples: ms an epoch", ["", .. configurations.Select(configuration => configuration.Name), "over plain", "over spd_learn", "least"]);
            foreach (var (name, seconds) in rows.Where(row => row.Seconds is not null))
            {
                var least = peer is null ? "not run" : $"{peer.Zip(seconds!, (theirs, ours) => theirs / ours).Min():0.0}×";
                Markdown.Row([name, .. seconds!.Select(time => $"{1e3 * time:0.0}"), Markdown.Ratio(plain, seconds), Markdown.Ratio(peer, seconds), least]);
            }
        }
    }

    public static void PrintAlone(Shape[] shapes, Configuration[] configurations)
    {
        Configuration.WarmUp();
        foreach (var shape in shapes)
        {
            var samples = shape.Draw();
            Console.WriteLine(JsonSerializer.Serialize(configurations.ToDictionary(configuration => configuration.Name, configuration => Math.Round(configuration.EpochSeconds(shape, samples), 5))));
        }
    }

    private static double[]? WithoutAvx512(Shape shape, Configuration[] configurations) => Simd.VectorBits < 512
        ? null
        : Child.Seconds(Child.Output(Environment.ProcessPath!, [AloneFlag, shape.Name, .. configurations.Select(configuration => configuration.Name)], ("DOTNET_EnableAVX512", "0")), configurations);
}
