using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace SpdBench.Harness;

/// <summary>A throw-away PostgreSQL cluster on loopback, which a test may also crash and restart.</summary>
public sealed class LocalPostgres : IAsyncDisposable
{
    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"spdbench-postgres-{Guid.NewGuid():N}");
    private readonly bool _durable;

    private LocalPostgres(bool durable) => _durable = durable;

    /// <summary>The folder of the server's programs, which Debian keeps off the PATH; null when they are not installed.</summary>
    public static string? Programs { get; } = (Directory.Exists("/usr/lib/postgresql") ? Directory.GetDirectories("/usr/lib/postgresql") : [])
        .OrderDescending().Select(version => Path.Combine(version, "bin")).Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
        .FirstOrDefault(folder => File.Exists(Path.Combine(folder, "initdb")));

    public int Port { get; } = FreePort();

    public string Connection => $"Host=127.0.0.1;Port={Port};Username=postgres;Database=postgres";

    /// <summary>A port below the range that the system hands out, so that it stays free while its server is down.</summary>
    public static int FreePort()
    {
        while (true)
        {
            try
            {
                using var listener = new TcpListener(IPAddress.Loopback, Random.Shared.Next(12000, 29000));
                listener.Start();
                return ((IPEndPoint)listener.LocalEndpoint).Port;
            }
            catch (SocketException)
            {
            }
        }
    }

    /// <param name="durable">Whether commits wait for the disk, as they must in a benchmark.</param>
    public static async Task<LocalPostgres> CreateAsync(bool durable)
    {
        var postgres = new LocalPostgres(durable);
        await RunAsync("initdb", "--pgdata", postgres._folder, "--username", "postgres", "--auth", "trust", "--encoding", "UTF8", "--no-locale", "--no-sync");
        await postgres.StartAsync();
        return postgres;
    }

    /// <summary>Runs one of PostgreSQL's programs; as nobody when this is root, which the server refuses to be.</summary>
    public static async Task RunAsync(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(Path.Combine(Programs!, program), arguments) { WorkingDirectory = Path.GetTempPath(), UserName = Environment.IsPrivilegedProcess ? "nobody" : "" };
        (await new ChildProcess(start).FinishAsync()).Expect(0);
    }

    public Task StartAsync() => RunAsync(
        "pg_ctl", "start", "--wait", "--pgdata", _folder, "--log", Path.Combine(_folder, "log"),
        "--options", $"-p {Port} -c listen_addresses=127.0.0.1 -c unix_socket_directories= -c max_connections=300 -c fsync={(_durable ? "on" : "off")}");

    /// <summary>Stops it without a checkpoint, so that it must recover from its log.</summary>
    public Task CrashAsync() => RunAsync("pg_ctl", "stop", "--wait", "--mode", "immediate", "--pgdata", _folder);

    public async ValueTask DisposeAsync()
    {
        if (File.Exists(Path.Combine(_folder, "postmaster.pid")))
        {
            await CrashAsync();
        }

        Directory.Delete(_folder, recursive: true);
    }
}
