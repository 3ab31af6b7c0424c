using Microsoft.EntityFrameworkCore;
using Microsoft.Extensions.Logging;
using SpdBench.Storage.Files;
using SpdBench.Storage.Ledger;

namespace SpdBench.Storage.Housekeeping;

/// <summary>What <c>files check</c> found.</summary>
/// <param name="Files">How many data sets and large results were looked for.</param>
/// <param name="Datasets">The names of the data sets whose file is lost.</param>
/// <param name="Runs">The ids of the runs whose predictions are lost.</param>
/// <param name="Reopened">How many of those runs now count as failed, so that they can be computed again.</param>
public sealed record FileCheck(int Files, IReadOnlyList<string> Datasets, IReadOnlyList<string> Runs, int Reopened);

/// <summary>Finds the files that rows name and no place has. A lost checkpoint costs only time, and is left out.</summary>
public sealed partial class LostFiles(
    Database database, StoredFiles files, StoreChoice choice, TimeProvider time, ILogger<LostFiles> logger)
{
    private const int RunsAtOnce = 200;

    /// <param name="reopen">Whether to give up the results whose file is lost, where their data are still there.</param>
    public async Task<FileCheck> CheckAsync(bool reopen, CancellationToken cancellation = default)
    {
        await choice.VerifyAsync(cancellation);
        await using var db = database.Open();
        var lasting = await References.LastingFiles(db).Select(file => file.Hash).ToListAsync(cancellation);
        var lost = new List<string>();
        foreach (var hash in lasting)
        {
            if (!await files.ExistsAsync(hash, cancellation))
            {
                lost.Add(hash);
            }
        }

        var datasets = await db.Datasets.Where(dataset => lost.Contains(dataset.Hash)).ToListAsync(cancellation);
        var runs = await (
            from detail in db.RunDetails
            where lost.Contains(detail.File!)
            join run in db.Runs on detail.RunId equals run.Id
            join job in db.Jobs on run.JobId equals job.Id
            select new { run.Id, job.Spec }).ToListAsync(cancellation);
        string[] redone =
        [
            .. runs.Where(run => reopen && !datasets.Exists(dataset => run.Spec.Contains(dataset.Hash)))
                .Select(run => run.Id)
                .Distinct(),
        ];
        foreach (var ids in redone.Chunk(RunsAtOnce))
        {
            await database.WriteAsync(writer => GiveUpAsync(writer, ids, lost), cancellation);
        }

        LogChecked(lost.Count, lasting.Count, redone.Length);
        return new(
            lasting.Count,
            datasets.ConvertAll(dataset => dataset.Name),
            [.. runs.Select(run => run.Id).Distinct()],
            redone.Length);
    }

    private async Task<int> GiveUpAsync(Model.BenchContext db, string[] runIds, List<string> lost)
    {
        var details = db.RunDetails.Where(detail => runIds.Contains(detail.RunId) && lost.Contains(detail.File!));
        var changes = await RunChanges.LoadAsync(db, runIds, time.GetUtcNow().UtcDateTime);
        foreach (var detail in await details.Select(detail => new { detail.RunId, detail.Attempt }).ToListAsync())
        {
            changes.LoseDetail(detail.RunId, detail.Attempt);
        }

        await changes.FinishAsync();
        return await details.ExecuteDeleteAsync();
    }

    [LoggerMessage(LogLevel.Information, "{Lost} of {Files} files are lost; {Runs} runs were given up for it")]
    private partial void LogChecked(int lost, int files, int runs);
}
