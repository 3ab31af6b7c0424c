using SpdBench.Contracts;
using SpdBench.Contracts.Transfer;

namespace SpdBench.Worker;

/// <summary>A worker's ways to the cluster. Files may fail while calls work, so each has its own outages.</summary>
internal sealed record WorkerLinks(
    IScheduler Scheduler, IFiles Checkpoints, IFileServer Files, ServerLink Control, ServerLink Bulk);
