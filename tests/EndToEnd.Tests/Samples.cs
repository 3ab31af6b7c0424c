using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

[assembly: AssemblyFixture(typeof(Postgres))]

namespace SpdBench.EndToEnd.Tests;

/// <summary>Small data and sweeps for tests of the platform.</summary>
internal static class Samples
{
    public const string Network = "spdnet: {dims: [6, 4], batch_size: 20, norm: lie, metric: AIM, epochs: ";

    /// <summary>A network that trains for longer than any test waits.</summary>
    public const string Endless = $"{{name: endless, pipeline: [{Network}100000}}]}}";

    public static string Net(string name, int epochs) => $"{{name: {name}, pipeline: [{Network}{epochs}}}]}}";

    /// <summary>Writes 80 covariances of 6 channels, in two classes that overlap, and a sweep of them. Gives the sweep's path.</summary>
    public static string Sweep(this Product product, string configs, int seeds = 1, string more = "", string file = "sweep.yaml")
    {
        File.WriteAllBytes(Path.Combine(product.Folder, "data.npz"), Npz());
        return product.Write(file, Text("files: data.npz", configs, seeds, more));
    }

    public static string Text(string data, string configs, int seeds = 1, string more = "") => $$"""
        name: Test
        datasets:
          - {name: small, {{data}}}
        protocol: {kind: holdout, test: 0.25}
        seeds: {from: 0, count: {{seeds}}}
        metrics: [accuracy, log_loss]
        configs: [{{configs}}]
        {{more}}
        """;

    /// <summary>Each run's metrics, to the last bit, by configuration and seed.</summary>
    public static List<string> Results(this JsonNode report) => [.. report.Runs().Select(run => $"{run["config"]} {run["seed"]} {run["state"]} {run["metrics"].ToJsonString()}")];

    public static List<JsonNode> Runs(this JsonNode report) => [.. report["runs"].AsArray()];

    public static byte[] Npz()
    {
        const int Count = 80, N = 6, Times = 12;
        var random = new Random(1);
        var labels = Enumerable.Range(0, Count).Select(index => (double)(index % 2)).ToArray();
        var matrices = labels.SelectMany(label =>
        {
            var signals = Enumerable.Range(0, N).Select(row => Enumerable.Range(0, Times).Select(_ => (random.NextDouble() - 0.5) * (row < 2 ? 1 + (0.5 * label) : 1)).ToArray()).ToArray();
            return signals.SelectMany(a => signals.Select(b => a.Zip(b, (x, y) => x * y).Sum()));
        }).ToArray();

        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, shape, values) in new[] { ("X", $"{Count}, {N}, {N}", matrices), ("y", $"{Count},", labels) })
            {
                var entry = zip.CreateEntry($"{name}.npy");
                entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var file = entry.Open();
                file.Write([0x93, .. "NUMPY"u8, 1, 0, 118, 0, .. Encoding.ASCII.GetBytes($"{{'descr': '<f8', 'fortran_order': False, 'shape': ({shape}), }}".PadRight(117) + "\n")]);
                file.Write(MemoryMarshal.AsBytes(values.AsSpan()));
            }
        }

        return bytes.ToArray();
    }

    /// <summary>Uploads the same data as <c>small</c>, and submits a sweep of them.</summary>
    public static async Task<string> SubmitAsync(this Server server, string configs, int seeds, string more = "")
    {
        (await server.Http.PostAsync("datasets?name=small", new ByteArrayContent(Npz()))).EnsureSuccessStatusCode();
        return await server.SubmitAsync(Text("source: small", configs, seeds, more));
    }

    public static Task<JsonNode> UntilAsync(this Server server, string id, string count, int atLeast) => server.UntilAsync(id, status => (int)status[count] >= atLeast);

    /// <summary>How each attempt at a run ended.</summary>
    public static async Task<List<string>> EndingsAsync(this Server server, JsonNode run) =>
        [.. (await server.GetAsync($"runs/{run["id"]}"))["attempts"].AsArray().Select(attempt => (string)attempt["ending"])];
}
