using System.Security.Cryptography;
using SpdBench.Harness;
using SpdBench.Models.External;

namespace SpdBench.Benchmarks.Cluster;

/// <summary>
/// A data set of 4 GB, to a server whose heap may take 1 GB: as an <c>.npz</c>, and from the command line.
/// </summary>
internal static class LargeUpload
{
    private const int N = 32;
    private const int Samples = 488_000;

    public static async Task RunAsync()
    {
        await using var postgres = await LocalPostgres.CreateAsync(durable: true);
        using var product = new Product();
        product.Variables["DOTNET_GCHeapHardLimit"] = $"{1_000_000_000:X}";
        var server = await product.ServeAsync("--slots", "0", "--database", postgres.Connection, "--files", "store");
        server.Http.Timeout = TimeSpan.FromHours(1);
        var path = Path.Combine(product.Folder, "large.npz");
        Write(path);

        await using (var file = File.OpenRead(path))
        {
            var hash = Convert.ToHexStringLower(await SHA256.HashDataAsync(file));
            file.Position = 0;
            await TimeAsync($"an .npz of {file.Length / 1e9:0.00} GB to the API", async () =>
            {
                var answer = await server.Http.PutAsync($"datasets/{hash}?name=large", new StreamContent(file));
                Console.WriteLine($"{(int)answer.StatusCode} {await answer.Content.ReadAsStringAsync()}");
            });
        }

        (await server.Http.DeleteAsync("datasets/large")).EnsureSuccessStatusCode();
        string[] add = ["datasets", "add", "large", path, "--server", $"{server.Url}", "--home", "client"];
        await TimeAsync(
            "the same with 'datasets add', under the same limit",
            async () => Console.Write((await product.Start(add).FinishAsync(3600)).Expect(0).Output));

        static async Task TimeAsync(string what, Func<Task> upload) =>
            Console.WriteLine($"{what}: {await Measure.SecondsAsync(upload):0} s");
    }

    private static void Write(string path)
    {
        var random = new Random(1);
        var matrix = new double[N * N];
        using var writer = new NumpyWriter(path);
        writer.Add("X", [Samples, N, N], _ =>
        {
            for (var row = 0; row < N; row++)
            {
                matrix[row * (N + 1)] = 1 + random.NextDouble();
            }

            return matrix;
        });
        writer.Add("y", [.. Enumerable.Range(0, Samples).Select(row => row % 2)]);
    }
}
