using SpdBench.Storage;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Cli.Hosting;

/// <param name="Gateway">Null if a worker needs certificates to join.</param>
internal sealed record RunningServer(string Url, bool Postgres, string? Gateway = null);

/// <summary>Held by the one process that schedules a home's runs. The system frees it however that process ends.</summary>
internal sealed class HomeLock(Home home, IDisposable file) : IDisposable
{
    /// <summary>Null while another process holds it.</summary>
    public static HomeLock? TryTake(Home home)
    {
        Directory.CreateDirectory(home.Folder);
        if (FileLock.TryTake(Path.Combine(home.Folder, "lock")) is not { } file)
        {
            return null;
        }

        File.Delete(ServerFile(home));
        return new HomeLock(home, file);
    }

    /// <summary>
    /// The id of the lock holder's worker: the same each time, so that what a killed holder left running is queued
    /// again at once.
    /// </summary>
    public static string WorkerId(Home home) => Identity.Of($"{Environment.MachineName}/{home.Folder}");

    public static RunningServer? FindServer(Home home)
    {
        if (!File.Exists(ServerFile(home)))
        {
            return null;
        }

        // Taking the lock removes what a killed server left behind.
        using var stale = TryTake(home);
        return stale is null ? Json.Read<RunningServer>(File.ReadAllText(ServerFile(home))) : null;
    }

    /// <summary>Lets commands on this home find the server.</summary>
    public void Announce(RunningServer server)
    {
        File.WriteAllText(ServerFile(home) + ".partial", Json.Write(server));
        File.Move(ServerFile(home) + ".partial", ServerFile(home), overwrite: true);
    }

    public void Dispose()
    {
        File.Delete(ServerFile(home));
        file.Dispose();
    }

    private static string ServerFile(Home home) => Path.Combine(home.Folder, "server.json");
}
