using SpdBench.Inputs.Parameters;

namespace SpdBench.Planning.Documents;

/// <summary>The keys at the top of a sweep file that are plain values.</summary>
internal sealed class SweepSettings
{
    [Parameter("What lists and reports call the sweep; the file's name unless given.")]
    public string? Name { get; init; }

    [Parameter("A note for readers of the file.")]
    public string? Description { get; init; }

    [Parameter("The published table to compare with; 'spdbench papers' lists them.")]
    public string? Paper { get; init; }

    [Parameter(
        "How many points from the paper still count as reproduced; the table's own margin, else 2, unless given.",
        Positive = true)]
    public double? Margin { get; init; }

    [Parameter("A list of seeds, or {from, count}.")]
    public SeedList Seeds { get; init; } = new([0]);

    [Parameter(
        "How often to run everything again on shuffled labels, which gives each score its chance level and p.",
        Min = 0,
        Max = 9999)]
    public int Permutations { get; init; }

    [Parameter("Sweeps of a higher priority are served first; equal ones share the slots.", Min = -1000, Max = 1000)]
    public int Priority { get; init; }

    [Parameter("The longest that one attempt at a run may take, such as 90s, 30min or 2h.")]
    public Duration? TimeLimit { get; init; }

    [Parameter("What each run needs of a worker.")]
    public Resources? Resources { get; init; }
}

internal enum DeviceKind
{
    Any,
    Cpu,
    Cuda,
}

internal sealed class Resources
{
    [Parameter("The kind of worker. With any, a model that would take days on a CPU waits for a GPU.")]
    public DeviceKind Device { get; init; }

    [Parameter("Threads for each run of a network. On a CPU worker, each takes a slot.", Min = 1, Max = 1024)]
    public int Cpus { get; init; } = 1;

    [Parameter("Reserved on the worker while a run lasts, such as 4GB.")]
    public ByteSize? Memory { get; init; }
}
