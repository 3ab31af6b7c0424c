using Orleans.Concurrency;
using SpdBench.Contracts;
using SpdBench.Storage.Files;

namespace SpdBench.Silo;

[StatelessWorker]
[Reentrant]
internal sealed class FilesGrain(CheckpointStore checkpoints) : Grain, IFiles
{
    public Task<bool> CommitCheckpointAsync(string runId, int attempt, string hash) =>
        Task.Run(() => checkpoints.CommitAsync(runId, attempt, hash));
}
