[assembly: AssemblyFixture(typeof(SpdBench.Browser.Tests.Lab))]

namespace SpdBench.Browser.Tests;

/// <summary>
/// One server with a worker, for all tests that do not stop it. Each keeps to data and tables of its own.
/// </summary>
public sealed class Lab : IAsyncLifetime
{
    /// <summary>
    /// A program whose runs fail until there is a file answer.npz, which it then gives as its predictions.
    /// </summary>
    private const string Script =
        """cp answer.npz "$1/predictions.npz" || echo not an archive > "$1/predictions.npz" """;

    public Product Product { get; } = new();

    public Server Server { get; private set; }

    public async ValueTask InitializeAsync()
    {
        Product.Write("mended.sh", Script);
        var programs = Product.Write("programs.yaml", "mended: {command: [sh, mended.sh], files: [mended.sh]}");
        Server = await Product.ServeAsync("--slots", "1", "--programs", programs);
    }

    /// <summary>Gives the hash under which it is stored.</summary>
    public async Task<string> UploadAsync(string name, byte[] npz)
    {
        using var answer = await Server.Http.PostAsync($"datasets?name={name}", new ByteArrayContent(npz));
        answer.EnsureSuccessStatusCode();
        return (string)(await Server.GetAsync($"datasets/{name}"))["hash"];
    }

    public ValueTask DisposeAsync()
    {
        Product.Dispose();
        return default;
    }
}
