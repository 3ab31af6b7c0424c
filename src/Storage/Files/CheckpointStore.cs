using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Housekeeping;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Storage.Files;

/// <summary>Ties stored files to runs as their checkpoints.</summary>
public sealed class CheckpointStore(Database database, FileCollector collector)
{
    /// <summary>Makes a stored file the run's checkpoint. False if this attempt does not hold the lease.</summary>
    /// <exception cref="IOException">The file is not stored, and must be sent again.</exception>
    public async Task<bool> CommitAsync(string runId, int attempt, string hash)
    {
        var accepted = await database.WriteAsync(async db =>
        {
            var isStored = await StoredFiles.ReferAsync(db, hash);
            var run = await db.Runs.FirstOrDefaultAsync(run => run.Id == runId);
            if (run is not { State: RunState.Running } || run.Attempts != attempt)
            {
                return false;
            }

            // A run that gets further each time is not the cause of its losses.
            run.Losses = hash == run.Checkpoint ? run.Losses : 0;
            run.Checkpoint = isStored ? hash : throw new IOException($"The checkpoint {hash} is not stored.");
            return true;
        });
        collector.Request();
        return accepted;
    }
}
