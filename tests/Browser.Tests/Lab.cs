[assembly: AssemblyFixture(typeof(SpdBench.Browser.Tests.Lab))]

namespace SpdBench.Browser.Tests;

/// <summary>One server with a worker, for all tests that do not stop it. Each keeps to data and tables of its own.</summary>
public sealed class Lab : IAsyncLifetime
{
    /// <summary>A program whose runs fail until there is a file answer.npz, which it then gives as its predictions.</summary>
    private const string Programs = """
        mended: {command: [sh, -c, 'cp "$0" "$1/predictions.npz" || echo not an archive > "$1/predictions.npz"', answer.npz]}
        """;

    public Product Product { get; } = new();

    public Server Server { get; private set; }

    public async ValueTask InitializeAsync() =>
        Server = await Product.ServeAsync("--slots", "1", "--programs", Product.Write("programs.yaml", Programs));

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
