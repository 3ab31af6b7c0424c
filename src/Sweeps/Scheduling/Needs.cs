using System.Text.Json.Serialization;

namespace SpdBench.Sweeps.Scheduling;

/// <summary>What each run of a sweep asks of a worker.</summary>
public sealed record Needs
{
    public const string TorchCure = "install the second wheel or archive, spdbench-torch";

    /// <summary><c>cpu</c> or <c>cuda</c>; null for either.</summary>
    public string? Device { get; init; }

    /// <summary>Why <see cref="Device"/> is <c>cuda</c> although the sweep did not ask for it; otherwise null.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? DeviceReason { get; init; }

    /// <summary>Whether the sweep itself asked for a GPU, which even a small network must then use.</summary>
    [JsonIgnore]
    public bool DemandsGpu => Device == "cuda" && DeviceReason is null;

    /// <summary>The threads of each run. On a CPU worker, each takes a slot.</summary>
    public int Cpus { get; init; } = 1;

    /// <summary>Reserved on the worker while the run lasts.</summary>
    public long MemoryBytes { get; init; }

    /// <summary>For one attempt.</summary>
    public double? TimeLimitSeconds { get; init; }

    /// <summary>Each step's version, so that no other implementation stores results under this one's identity.</summary>
    public IReadOnlyDictionary<string, int> Steps { get; init; } = new Dictionary<string, int>();

    /// <summary>Each external program's digest.</summary>
    public IReadOnlyDictionary<string, string> Programs { get; init; } = new Dictionary<string, string>();

    /// <summary>The slots that a run holds there. A GPU worker's slots share its GPU, and say nothing of its cores.</summary>
    public int SlotsOn(WorkerInfo worker) => worker.Device == "cpu" ? Cpus : 1;

    /// <summary>What this worker lacks, or null when it could take such a run.</summary>
    public string? Unmet(WorkerInfo worker)
    {
        if (Device is not null && !worker.Device.StartsWith(Device, StringComparison.Ordinal))
        {
            return DeviceReason is null ? $"a {Device} device" : $"a {Device} device ({DeviceReason})";
        }

        if (SlotsOn(worker) > Math.Max(1, worker.Slots))
        {
            return $"{Cpus} slots on one worker";
        }

        if (MemoryBytes > worker.MemoryBytes)
        {
            return $"{MemoryBytes / 1e9:0.###} GB of memory";
        }

        var steps = Steps
            .Where(step => worker.Steps.GetValueOrDefault(step.Key) != step.Value)
            .Select(step => worker.StepsWithoutTorch.Contains(step.Key)
                ? $"libtorch for the step '{step.Key}' ({TorchCure})"
                : $"version {step.Value} of the step '{step.Key}'");
        var programs = Programs
            .Where(program => worker.Programs.GetValueOrDefault(program.Key) != program.Value)
            .Select(program => $"the program '{program.Key}' with digest {program.Value}");
        return steps.Concat(programs).FirstOrDefault();
    }
}
