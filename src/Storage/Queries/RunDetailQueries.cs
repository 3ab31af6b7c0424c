using System.Security.Cryptography;
using Microsoft.EntityFrameworkCore;
using SpdBench.Storage.Files;
using SpdBench.Storage.Model;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Storage.Queries;

public sealed record AttemptRecord(
    int Number, string Worker, DateTime StartedAt, DateTime? EndedAt, Ending? Ending, string? Error);

/// <summary>All that is known of one run.</summary>
/// <param name="Sweeps">Its place in each sweep that has it.</param>
/// <param name="Detail">Of the attempt that succeeded, or else of the latest that left any.</param>
public sealed record RunRecord(
    string Id, JobSpec Job, IReadOnlyList<RunListing> Sweeps, IReadOnlyList<AttemptRecord> Attempts, RunDetail? Detail);

/// <summary>Reads the bulky side of runs: curves, predictions and logs.</summary>
public sealed class RunDetailQueries(Database database, StoredFiles files)
{
    private const int FilesAtOnce = 8;

    public async Task<RunRecord?> FindAsync(string id, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var entries = await db.SweepRuns.Include(entry => entry.Run)
            .Where(entry => entry.RunId == id)
            .OrderBy(entry => entry.SweepId)
            .ThenBy(entry => entry.Position)
            .ToListAsync(cancellation);
        if (entries.Count == 0)
        {
            return null;
        }

        var jobId = entries[0].Run.JobId;
        var job = await db.Jobs.FirstAsync(job => job.Id == jobId, cancellation);
        var attempts = await db.Attempts.Where(attempt => attempt.RunId == id)
            .OrderBy(attempt => attempt.Number)
            .ToListAsync(cancellation);
        var shown = (attempts.Find(attempt => attempt.Ending == Ending.Succeeded)
            ?? attempts.FindLast(attempt => attempt.HasDetail))?.Number;
        var detail = await db.RunDetails.FirstOrDefaultAsync(
            detail => detail.RunId == id && detail.Attempt == shown, cancellation);
        return new RunRecord(
            id,
            Json.Read<JobSpec>(job.Spec),
            entries.ConvertAll(RunQueries.ToListing),
            attempts.ConvertAll(attempt => new AttemptRecord(
                attempt.Number, attempt.Worker, attempt.StartedAt, attempt.EndedAt, attempt.Ending, attempt.Error)),
            detail is null ? null : await UnpackAsync(detail, cancellation));
    }

    /// <summary>The details of those of these runs that succeeded, by run id.</summary>
    public async Task<Dictionary<string, RunDetail>> DetailsAsync(
        IReadOnlyCollection<string> runIds, CancellationToken cancellation)
    {
        await using var db = database.Open();
        var ids = runIds.ToArray();
        var details = from attempt in db.Attempts
                      where ids.Contains(attempt.RunId) && attempt.Ending == Ending.Succeeded
                      join detail in db.RunDetails on new { attempt.RunId, Attempt = attempt.Number } equals new { detail.RunId, detail.Attempt }
                      select detail;
        var found = new Dictionary<string, RunDetail>();
        foreach (var some in (await details.ToListAsync(cancellation)).Chunk(FilesAtOnce))
        {
            var unpacked = await Task.WhenAll(some.Select(detail => UnpackAsync(detail, cancellation)));
            foreach (var (row, detail) in some.Zip(unpacked))
            {
                found.Add(row.RunId, detail);
            }
        }

        return found;
    }

    /// <summary>A file that cannot be had is an error: scores pooled without it would be wrong.</summary>
    private async Task<RunDetail> UnpackAsync(RunDetailEntity detail, CancellationToken cancellation)
    {
        if (detail.File is not { } hash)
        {
            return PackedDetail.Unpack(detail.Packed);
        }

        using var content = new MemoryStream();
        try
        {
            await files.CopyAsync(hash, content, cancellation);
        }
        catch (FileNotFoundException error)
        {
            throw new FileNotFoundException(
                $"the file store has lost the file {hash}, with the predictions of run {detail.RunId}. "
                + "Put it back, or compute the run again with 'spdbench files check --redo'.",
                error);
        }

        var packed = content.ToArray();
        return Convert.ToHexStringLower(SHA256.HashData(packed)) == hash
            ? PackedDetail.Unpack(packed)
            : throw new IOException($"the stored file {hash}, with the predictions of run {detail.RunId}, is damaged.");
    }
}
