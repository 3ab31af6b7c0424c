using Orleans.Concurrency;
using SpdBench.Contracts;
using SpdBench.Storage.Files;
using SpdBench.Sweeps;

namespace SpdBench.Silo;

[StatelessWorker]
[Reentrant]
internal sealed class FilesGrain(DatasetStore datasets, ChunkStore chunks) : Grain, IFiles
{
    public Task<byte[]> ReadDatasetAsync(string hash, int index) => Task.Run(() => datasets.ReadChunkAsync(hash, index));

    public Task<byte[]> ReadCheckpointAsync(string runId, string hash, int index) =>
        Task.Run(() => chunks.ReadAsync(runId, hash, index));

    public Task WriteCheckpointAsync(string runId, string hash, int index, byte[] bytes)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(bytes.Length, ContentFolder.ChunkBytes);
        ArgumentOutOfRangeException.ThrowIfEqual(runId, Storage.Model.ChunkEntity.DatasetOwner);
        return Task.Run(() => chunks.WriteAsync(runId, hash, index, bytes));
    }

    public Task<bool> CommitCheckpointAsync(string runId, int attempt, string hash) =>
        Task.Run(() => chunks.CommitCheckpointAsync(runId, attempt, hash));
}
