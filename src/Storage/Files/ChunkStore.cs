using Microsoft.EntityFrameworkCore;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Storage.Files;

/// <summary>Files in the database, in pieces, so that any server can hand them to any worker.</summary>
public sealed class ChunkStore(Database database)
{
    public async Task WriteAsync(string owner, string hash, int index, byte[] bytes)
    {
        await using var db = database.Open();
        await db.Database.ExecuteSqlAsync(
            $"""INSERT INTO chunks (owner, hash, "index", bytes) VALUES ({owner}, {hash}, {index}, {bytes}) ON CONFLICT DO NOTHING""");
    }

    /// <summary>Empty when there is no such piece.</summary>
    public async Task<byte[]> ReadAsync(string owner, string hash, int index)
    {
        await using var db = database.Open();
        return await db.Chunks.Where(chunk => chunk.Owner == owner
            && chunk.Hash == hash
            && chunk.Index == index).Select(chunk => chunk.Bytes).FirstOrDefaultAsync() ?? [];
    }

    /// <summary>
    /// Makes an uploaded file the run's checkpoint if this attempt holds the lease, and drops the pieces that no longer
    /// serve.
    /// </summary>
    public Task<bool> CommitCheckpointAsync(string runId, int attempt, string hash) => database.WriteAsync(async db =>
    {
        var run = await db.Runs.FirstOrDefaultAsync(run => run.Id == runId);
        if (run is null)
        {
            return false;
        }

        var accepted = run.State == RunState.Running && run.Attempts == attempt;

        // A run that gets further each time is not the cause of its losses.
        run.Losses = accepted && hash != run.Checkpoint ? 0 : run.Losses;
        var kept = run.Checkpoint = accepted ? hash : run.Checkpoint;
        await db.Chunks.Where(chunk => chunk.Owner == runId && chunk.Hash != kept && (accepted || chunk.Hash == hash))
            .ExecuteDeleteAsync();
        return accepted;
    });
}
