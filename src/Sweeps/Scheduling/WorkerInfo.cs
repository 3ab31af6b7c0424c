namespace SpdBench.Sweeps.Scheduling;

/// <summary>What a worker declares of itself.</summary>
/// <param name="Device"><c>cpu</c> or <c>cuda:K</c>.</param>
public sealed record WorkerInfo(string Id, string Name, string Device, int Slots, long MemoryBytes)
{
    public string Version { get; init; } = "";

    /// <summary>
    /// The version of the cluster's protocol that it speaks; 0 for a release from before that was counted.
    /// </summary>
    public int Protocol { get; init; }

    public string Cpu { get; init; } = "";

    public IReadOnlyDictionary<string, int> Steps { get; init; } = new Dictionary<string, int>();

    /// <summary>The steps that are not among <see cref="Steps"/> only because it has no libtorch.</summary>
    public IReadOnlyList<string> StepsWithoutTorch { get; init; } = [];

    public IReadOnlyDictionary<string, string> Programs { get; init; } = new Dictionary<string, string>();
}

/// <summary>A run that a worker holds.</summary>
/// <param name="Progress">From 0 to 1, where the model reports it.</param>
/// <param name="Seconds">Since the attempt began.</param>
public sealed record HeldRun(string RunId, int Attempt, string SweepId, string Label, double Progress = 0, double Seconds = 0);

public sealed record WorkerStatus(WorkerInfo Worker, DateTime LastHeartbeat, bool Alive, IReadOnlyList<HeldRun> Runs);
