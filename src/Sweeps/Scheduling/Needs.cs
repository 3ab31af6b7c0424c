namespace SpdBench.Sweeps.Scheduling;

/// <summary>What each run of a sweep asks of a worker.</summary>
public sealed record Needs
{
    /// <summary><c>cpu</c> or <c>cuda</c>; null for either.</summary>
    public string? Device { get; init; }

    /// <summary>Reserved on the worker while the run lasts.</summary>
    public long MemoryBytes { get; init; }

    /// <summary>For one attempt.</summary>
    public double? TimeLimitSeconds { get; init; }

    /// <summary>Each step's version, so that no other implementation stores results under this one's identity.</summary>
    public IReadOnlyDictionary<string, int> Steps { get; init; } = new Dictionary<string, int>();

    /// <summary>Each external program's digest.</summary>
    public IReadOnlyDictionary<string, string> Programs { get; init; } = new Dictionary<string, string>();

    /// <summary>What this worker lacks, or null when it could take such a run.</summary>
    public string? Unmet(WorkerInfo worker)
    {
        if (Device is not null && !worker.Device.StartsWith(Device, StringComparison.Ordinal))
        {
            return $"a {Device} device";
        }

        if (MemoryBytes > worker.MemoryBytes)
        {
            return $"{MemoryBytes / 1e9:0.###} GB of memory";
        }

        return Steps.Where(step => worker.Steps.GetValueOrDefault(step.Key) != step.Value).Select(step => $"version {step.Value} of the step '{step.Key}'")
            .Concat(Programs.Where(program => worker.Programs.GetValueOrDefault(program.Key) != program.Value).Select(program => $"the program '{program.Key}' with digest {program.Value}"))
            .FirstOrDefault();
    }
}
