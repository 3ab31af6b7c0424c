namespace SpdBench.Contracts;

/// <summary>How workers fetch data and keep checkpoints, in pieces of <see cref="Sweeps.ContentFolder.ChunkBytes"/>.</summary>
[Alias("files")]
public interface IFiles : IGrainWithIntegerKey
{
    [Alias("read-dataset")]
    Task<byte[]> ReadDatasetAsync(string hash, int index);

    [Alias("read-checkpoint")]
    Task<byte[]> ReadCheckpointAsync(string runId, string hash, int index);

    [Alias("write-checkpoint")]
    Task WriteCheckpointAsync(string runId, string hash, int index, byte[] bytes);

    /// <summary>Makes the pieces written the run's checkpoint. False when this attempt no longer holds the lease.</summary>
    [Alias("commit-checkpoint")]
    Task<bool> CommitCheckpointAsync(string runId, int attempt, string hash);
}
