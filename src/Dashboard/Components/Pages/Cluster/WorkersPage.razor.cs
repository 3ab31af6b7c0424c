using SpdBench.Dashboard.Components.Shared;
using SpdBench.Service;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Dashboard.Components.Pages.Cluster;

public sealed partial class WorkersPage
{
    private IReadOnlyList<WorkerStatus>? _workers;
    private bool _silent;

    protected override bool Changing => true;

    [Inject]
    private ClusterView Cluster { get; set; } = null!;

    /// <summary>A heartbeat may still name a run that has ended.</summary>
    internal static int SlotsInUse(WorkerStatus status) => Math.Min(status.Runs.Count, status.Worker.Slots);

    protected override async Task LoadAsync()
    {
        _workers = await Cluster.WorkersAsync();
        _silent = _workers is null;
    }

    private static (string, string?)[] FactsOf(WorkerStatus status) =>
    [
        ("Device", status.Worker.Device),
        ("Slots in use", $"{SlotsInUse(status)} of {status.Worker.Slots}"),
        ("Processor", status.Worker.Cpu),
        ("Memory", Words.Bytes(status.Worker.MemoryBytes)),
        ("Version", status.Worker.Version),
        ("Programs", string.Join(", ", status.Worker.Programs.Keys)),
    ];
}
