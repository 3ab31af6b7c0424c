using Microsoft.Extensions.Logging;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Service;

/// <summary>Validates, submits, follows and steers sweeps.</summary>
public sealed partial class SweepService(
    ISweepPlanner planner,
    IPlanSources sources,
    SweepIntake intake,
    SweepControl control,
    SweepQueries sweeps,
    ClusterView cluster,
    ILogger<SweepService> logger) : IDisposable
{
    public const int MaxReplacements = 1000;

    /// <summary>The largest plans take some hundred megabytes each.</summary>
    private readonly SemaphoreSlim _planning = new(2);

    /// <exception cref="InputException">The sweep is not valid.</exception>
    public Task<SweepPreview> ValidateAsync(SweepRequest request, CancellationToken cancellation = default) => WithPlanAsync(
        request,
        async plan =>
        {
            var runs = plan.Runs.Count + plan.Searches.Sum(search => search.Cost.Runs);
            var finished = await intake.CountFinishedAsync(plan, cancellation);
            return new SweepPreview(runs, finished, plan.Outline) { Searches = SearchPreview.Of(plan.Searches) };
        },
        cancellation);

    /// <summary>Queues a sweep, and says whether it is a new one.</summary>
    /// <exception cref="InputException">The sweep is not valid.</exception>
    /// <exception cref="ConflictException">The idempotency key was used for another sweep.</exception>
    public async Task<(SweepStatus Status, bool Created)> SubmitAsync(
        SweepRequest request, string? idempotencyKey = null, string? submittedBy = null, CancellationToken cancellation = default)
    {
        var key = idempotencyKey is null ? null : Names.Checked("the Idempotency-Key", idempotencyKey);
        var (id, created) = await WithPlanAsync(
            request,
            plan => intake.SubmitAsync(new Submission(plan, request.Sweep, key, request.Resume, submittedBy), cancellation),
            cancellation);
        cluster.Wake();
        var status = await StatusAsync(id, cancellation);
        LogSubmitted(id, status.Name, submittedBy ?? "a local user", status.Total, status.Succeeded + status.Failed);
        return (status, created);
    }

    /// <exception cref="NotFoundException">There is no such sweep.</exception>
    public async Task<SweepStatus> StatusAsync(string id, CancellationToken cancellation = default)
    {
        var sweep = await sweeps.FindAsync(id, cancellation) ?? throw NotFoundException.Of("sweep", id);
        return SweepStatus.Of(sweep, sweep.State == SweepState.Running ? await cluster.WorkersAsync() : null);
    }

    /// <summary>The newest first.</summary>
    public async Task<Page<SweepStatus>> ListAsync(
        Paging paging, SweepState? state = null, string? paper = null, CancellationToken cancellation = default)
    {
        var page = await sweeps.ListAsync(paging, state, paper, cancellation);
        var workers = page.Items.Any(sweep => sweep.State == SweepState.Running) ? await cluster.WorkersAsync() : null;
        return new([.. page.Items.Select(sweep => SweepStatus.Of(sweep, workers))], page.Total, page.Offset, page.Limit);
    }

    /// <summary>The sweep file as it was written, and its outline.</summary>
    public async Task<SweepText> TextAsync(string id, CancellationToken cancellation = default) =>
        await sweeps.TextAsync(id, cancellation) ?? throw NotFoundException.Of("sweep", id);

    public async Task<SweepStatus> ApplyAsync(string id, SweepAction action, CancellationToken cancellation = default)
    {
        await control.ApplyAsync(id, action, cancellation);
        cluster.Wake();
        var status = await StatusAsync(id, cancellation);
        LogSteered(action, id, status.State);
        return status;
    }

    public void Dispose() => _planning.Dispose();

    private async Task<T> WithPlanAsync<T>(SweepRequest request, Func<SweepPlan, Task<T>> use, CancellationToken cancellation)
    {
        if (request.Replacements?.Count > MaxReplacements)
        {
            throw new InputException(
                $"the sweep names {request.Replacements.Count:N0} files besides its data; the limit is {MaxReplacements:N0}.");
        }

        await _planning.WaitAsync(cancellation);
        try
        {
            var written = Yaml.Parse(request.Sweep, request.FileName ?? "sweep");
            var document = (request.Replacements ?? []).Aggregate(written, (node, replacement) => replacement.ApplyTo(node));
            var datasets = request.Datasets ?? new Dictionary<string, PreparedDataset>();
            var known = request.Programs is { } own && sources is PlanSources usual ? usual.With(own) : sources;
            return await use(await Task.Run(() => planner.PlanAsync(document, datasets, known, cancellation), cancellation));
        }
        finally
        {
            _planning.Release();
        }
    }

    [LoggerMessage(
        LogLevel.Information, "Sweep {Id} ({Name}) was submitted by {User}: {Runs} runs, {Finished} already finished")]
    private partial void LogSubmitted(string id, string name, string user, int runs, int finished);

    [LoggerMessage(LogLevel.Information, "{Action} was asked of sweep {Id}, which is now {State}")]
    private partial void LogSteered(SweepAction action, string id, SweepState state);
}
