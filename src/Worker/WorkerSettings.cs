using SpdBench.Models.External;
using SpdBench.Sweeps;

namespace SpdBench.Worker;

public sealed record WorkerSettings
{
    /// <summary>Whoever had this id before is taken to be dead, and its runs are queued again at once.</summary>
    public string Id { get; init; } = Guid.NewGuid().ToString("N");

    public string Name { get; init; } = Environment.MachineName;

    /// <summary>Runs at a time, each in a process of its own on one thread.</summary>
    public int Slots { get; init; } = Environment.ProcessorCount;

    /// <summary><c>cpu</c> or <c>cuda:K</c>.</summary>
    public string Device { get; init; } = "cpu";

    /// <summary>What sweeps may reserve with <c>resources.memory</c>.</summary>
    public long MemoryBytes { get; init; } = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>
    /// The most that the worker and its slots may take together; null for the container's limit, if it has one.
    /// </summary>
    public long? MemoryLimitBytes { get; init; }

    /// <summary>The time between SIGTERM and SIGKILL. This is the default of both Kubernetes and Slurm.</summary>
    public TimeSpan Grace { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>How long to be without work before leaving; null to stay.</summary>
    public TimeSpan? IdleExit { get; init; }

    /// <summary>The environment variables that slots, and so external programs, must not see.</summary>
    public IReadOnlyList<string> Secrets { get; init; } = ["SPDBENCH_DATABASE", "SPDBENCH_TOKEN"];

    /// <summary>For fetched data, what is derived from it, and checkpoints on their way.</summary>
    public required string CacheFolder { get; init; }

    public long CacheBytes { get; init; } = 20_000_000_000;

    /// <summary>For results that the server has not taken yet.</summary>
    public required string OutboxFolder { get; init; }

    /// <summary>The data of a server in the same home, which need not be fetched.</summary>
    public ContentFolder? LocalData { get; init; }

    /// <summary>The file that names the programs that <c>external</c> steps may start.</summary>
    public string? ProgramsFile { get; init; }

    /// <summary>Whether slots start a persistent program before a run asks for it.</summary>
    public bool WarmsUpPrograms { get; init; }

    /// <summary>The least time between checkpoints. Costly ones are taken less often.</summary>
    public TimeSpan CheckpointPeriod { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>The program and arguments that start a process which calls <see cref="Running.SlotHost.Run"/>.</summary>
    public required IReadOnlyList<string> SlotCommand { get; init; }

    /// <summary>Each external program's digest, by name.</summary>
    public IReadOnlyDictionary<string, string> ReadPrograms() =>
        (ProgramsFile is null ? ExternalPrograms.None : ExternalPrograms.Read(ProgramsFile)).Digests;
}
