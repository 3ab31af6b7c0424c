using Microsoft.Extensions.Logging;
using SpdBench.Storage.Ledger;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Silo.Scheduling;

/// <summary>
/// Works in rounds: all the reports and requests that came in during one round go into the next round's single transaction.
/// Nothing here is the truth, so it may be lost, or even run twice, at any time. Call it from one thread at a time.
/// </summary>
internal sealed partial class Dispatcher(
    RunLedger ledger,
    TimeProvider time,
    SchedulerOptions options,
    SchedulerMetrics metrics,
    ILogger<Dispatcher> logger)
{
    private readonly WorkerRegistry _workers = new(time, options);
    private readonly LeaseTable _leases = new(time, options);
    private readonly FairShare _share = new(ledger, options);
    private readonly WaitingSlots _requests = new();
    private List<(Outcome[] Outcomes, TaskCompletionSource Stored)> _reports = [];
    private Task _rounds = Task.CompletedTask;
    private long _lastTick = time.GetTimestamp();
    private bool _roundDue;
    private bool _followDue = true;
    private bool _failing;

    public WorkerStatus[] Workers() => _workers.List();

    public async Task<HeldRun[]> HeartbeatAsync(WorkerInfo worker, HeldRun[] held)
    {
        if (_workers.Heard(worker, held))
        {
            LogJoined(worker.Name, worker.Device, worker.Slots);
            _requests.Reconsider();
            _ = RunRounds();
        }

        var strays = held.Where(run => !_leases.Renew(run)).ToList();
        return strays.Count == 0 ? [] : await Task.Run(() => ledger.ReadoptAsync(worker.Id, strays));
    }

    public Task<Lease[]> LeaseAsync(string workerId, string? onlySweep)
    {
        var request = new SlotRequest(workerId, onlySweep, time.GetTimestamp());
        _requests.Add(request);
        _ = RunRounds();
        return request.Answer.Task;
    }

    public Task ReportAsync(Outcome[] outcomes)
    {
        var stored = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _reports.Add((outcomes, stored));
        _ = RunRounds();
        return stored.Task;
    }

    public async Task ReleaseAsync(string workerId)
    {
        _workers.Forget(workerId);
        _requests.Dismiss(request => request.WorkerId == workerId);
        _requests.DismissFromRound(request => request.WorkerId == workerId);

        // A round under way may yet grant it a lease.
        await ReportAsync([]);
        var held = (await Task.Run(ledger.OpenLeasesAsync)).Where(lease => lease.WorkerId == workerId);
        await ReportAsync([.. held.Select(lease => new Outcome(lease.RunId, lease.Attempt, Ending.HandedBack))]);
    }

    /// <summary>Follows the database, expires leases, and answers the slots that have waited long enough.</summary>
    public Task TickAsync()
    {
        if (time.GetElapsedTime(_lastTick) > options.LeaseTimeout / 2)
        {
            _leases.RenewAll();
        }

        _lastTick = time.GetTimestamp();
        _followDue = true;
        _requests.Dismiss(request => time.GetElapsedTime(request.Arrived) >= options.IdleWait);
        _requests.DismissFromRound(request => time.GetElapsedTime(request.Arrived) >= 3 * options.IdleWait);
        return RunRounds();
    }

    private Task RunRounds()
    {
        _roundDue = true;
        return _rounds.IsCompleted ? _rounds = LoopAsync() : _rounds;

        async Task LoopAsync()
        {
            while (_roundDue)
            {
                _roundDue = false;
                await RoundAsync();
            }
        }
    }

    private async Task RoundAsync()
    {
        var reports = _reports;
        _reports = [];
        try
        {
            List<Outcome> outcomes = [.. reports.SelectMany(report => report.Outcomes)];
            if (_followDue)
            {
                outcomes.AddRange(await FollowDatabaseAsync());
            }

            outcomes.ForEach(Settle);
            var offers = await _share.OfferAsync(_requests.Take(), _workers, _leases.All);
            await ExchangeAsync(outcomes, offers);
            LookAgainIfDue(outcomes, offers);
            reports.ForEach(report => report.Stored.SetResult());
            _failing = false;
        }
        catch (Exception error)
        {
            // Workers send their reports again, and the next tick starts afresh from the database.
            LogRoundFailed(_failing ? LogLevel.Debug : LogLevel.Error, error);
            _failing = true;
            _share.Invalidate();
            reports.ForEach(report =>
                report.Stored.SetException(new IOException($"The database did not take the report: {error.Message}")));
        }
        finally
        {
            _requests.PutBack();
        }
    }

    /// <summary>
    /// A round that granted something may have stopped short of some slots, and a run queued again is new work.
    /// </summary>
    private void LookAgainIfDue(List<Outcome> outcomes, List<Offer> offers)
    {
        var requeued = outcomes.Exists(outcome => outcome.Ending is not (Ending.Succeeded or Ending.Failed));
        if (requeued)
        {
            _share.Invalidate();
        }

        if (requeued || offers.Count > 0)
        {
            _requests.Reconsider();
            _roundDue |= _requests.Count > 0;
        }
    }

    /// <summary>Gives an outcome for each lease that has expired.</summary>
    private async Task<List<Outcome>> FollowDatabaseAsync()
    {
        _followDue = false;
        var (sweeps, leases) = await Task.Run(async () => (await ledger.OpenSweepsAsync(), await ledger.OpenLeasesAsync()));
        _share.Follow(sweeps);
        _requests.Reconsider();
        _leases.Follow(leases);
        metrics.Observe(sweeps.Sum(sweep => (long)sweep.Queued), leases.Count, _workers.Alive.Count());
        var error = $"The worker sent no heartbeat for {options.LeaseTimeout.TotalSeconds} s.";
        return [.. _leases.Expired().Select(lease => new Outcome(lease.RunId, lease.Attempt, Ending.Lost) { Error = error })];
    }

    private void Settle(Outcome outcome)
    {
        var held = _leases.Remove(outcome.RunId, outcome.Attempt);
        _requests.Reconsider();
        _share.Crashes.Note(outcome, held?.Lease.WorkerId);
        if (held is { JobId: { } job } && outcome.Result is { } result)
        {
            _share.Timed(job, result.Seconds);
        }
    }

    private async Task ExchangeAsync(List<Outcome> outcomes, List<Offer> offers)
    {
        if (outcomes.Count + offers.Count == 0)
        {
            return;
        }

        List<Claim> claims =
        [
            .. offers.SelectMany(offer =>
                offer.Runs.Select(
                    item => new Claim(item.Run.RunId, offer.Queue.Sweep.Id, offer.Worker.Id, offer.Worker.Name))),
        ];
        var answers = new Queue<ClaimedRun?>(await Task.Run(() => ledger.ExchangeAsync(outcomes, claims)));
        offers.ForEach(offer => Grant(offer, answers));

        outcomes.ForEach(metrics.Record);
        foreach (var outcome in outcomes.Where(outcome => outcome.Ending is Ending.Lost or Ending.Crashed))
        {
            LogAttemptLost(outcome.RunId, outcome.Attempt, outcome.Error);
        }
    }

    private void Grant(Offer offer, Queue<ClaimedRun?> answers)
    {
        var queue = offer.Queue;
        var leases = new List<Lease>();
        foreach (var (run, job) in offer.Runs)
        {
            if (answers.Dequeue() is not { } claimed)
            {
                // Another sweep took the run, or this one was paused.
                queue.Invalidate();
                _followDue = true;
                continue;
            }

            _leases.Add(new OpenLease(run.RunId, claimed.Attempt, offer.Worker.Id), queue, run.JobId, 1.0 / offer.Runs.Count);
            leases.Add(new Lease(run.RunId, claimed.Attempt, queue.Sweep.Id, run.Label, job, run.Seed, run.Fold)
            {
                TimeLimitSeconds = queue.Needs.TimeLimitSeconds,
                Cpus = queue.Needs.Cpus,
                MemoryBytes = queue.Needs.MemoryBytes,
                DemandsGpu = queue.Needs.DemandsGpu,
                Checkpoint = claimed.Checkpoint,
            });
        }

        if (leases.Count > 0 && !offer.Request.Answer.TrySetResult([.. leases]))
        {
            // The slot was dismissed during this round.
            ReportAsync([.. leases.Select(lease => new Outcome(lease.RunId, lease.Attempt, Ending.HandedBack))]).Ignore();
        }
    }

    [LoggerMessage(LogLevel.Information, "Worker {Worker} joined with {Slots} slots on {Device}")]
    private partial void LogJoined(string worker, string device, int slots);

    [LoggerMessage(LogLevel.Warning, "Attempt {Attempt} of run {RunId} was lost: {Cause}")]
    private partial void LogAttemptLost(string runId, int attempt, string? cause);

    [LoggerMessage(Message = "The scheduler cannot use the database, and keeps trying")]
    private partial void LogRoundFailed(LogLevel level, Exception error);
}
