using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace SpdBench.Harness;

/// <summary>
/// An S3 server on loopback with one bucket, which a test may stop and start. <c>./test</c> installs it.
/// </summary>
/// <param name="checksSignatures">
/// If so it refuses listings, since it drops the slash after the bucket from what was signed.
/// </param>
public sealed class LocalS3(bool checksSignatures) : IDisposable
{
    public const string Bucket = "bench";
    public const string Key = "S3RVER";
    public const string Missing = "Needs the S3 server that ./test installs with npm.";

    private static readonly string Library = Path.Combine(Product.Root, "artifacts/s3/node_modules/@20minutes/s3rver");

    private readonly string _folder = Directory.CreateTempSubdirectory("spdbench-s3-").FullName;
    private readonly int _port = LocalPostgres.FreePort();
    private ChildProcess? _process;

    public static bool IsInstalled => Directory.Exists(Library);

    public string Url => $"http://127.0.0.1:{_port}";

    /// <summary>Points a product at this server, and at nothing else that AWS's SDK would ask.</summary>
    public void Serve(Product product)
    {
        product.Variables["AWS_ENDPOINT_URL"] = Url;
        product.Variables["AWS_ENDPOINT_URL_S3"] = Url;
        product.Variables["AWS_ACCESS_KEY_ID"] = Key;
        product.Variables["AWS_SECRET_ACCESS_KEY"] = Key;
        product.Variables["AWS_REGION"] = "us-east-1";
        product.Variables["AWS_EC2_METADATA_DISABLED"] = "true";

        // A request meant for AWS itself would end here too.
        product.Variables["HTTPS_PROXY"] = product.Variables["https_proxy"] = Url;
    }

    public async Task StartAsync()
    {
        const string Script = $$"""
            const [library, directory, port, strict] = process.argv.slice(1);
            const S3rver = require(library);
            new S3rver({
              directory, port, address: "127.0.0.1", silent: true,
              allowMismatchedSignatures: strict != "True", configureBuckets: [{ name: "{{Bucket}}" }],
            }).run();
            """;
        _process = new ChildProcess(
            new ProcessStartInfo("node", ["--eval", Script, Library, _folder, $"{_port}", $"{checksSignatures}"]));
        await Eventually.TrueAsync(ListensAsync, () => $"the S3 server: {_process}");
    }

    public void Kill() => _process?.Dispose();

    public void Dispose()
    {
        Kill();
        Directory.Delete(_folder, recursive: true);
    }

    private async Task<bool> ListensAsync()
    {
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(IPAddress.Loopback, _port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
