namespace SpdBench.Contracts;

/// <summary>What workers say of files. The bytes travel apart: see <see cref="Transfer.IFileServer"/>.</summary>
[Alias("files")]
public interface IFiles : IGrainWithIntegerKey
{
    /// <summary>Makes a stored file the run's checkpoint. False when this attempt no longer holds the lease.</summary>
    [Alias("commit-checkpoint")]
    Task<bool> CommitCheckpointAsync(string runId, int attempt, string hash);
}
