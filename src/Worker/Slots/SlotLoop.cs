using System.Collections.Concurrent;
using Microsoft.Extensions.Logging;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker.Results;

namespace SpdBench.Worker.Slots;

/// <summary>Keeps slots at work: takes leases, runs them, and posts how they ended.</summary>
/// <param name="held">Takes each attempt as it begins. The outbox removes it.</param>
internal sealed partial class SlotLoop(
    LeaseDesk desk,
    FileTransfer files,
    Outbox outbox,
    ConcurrentDictionary<(string RunId, int Attempt), Attempt> held,
    TimeProvider time,
    ILogger logger)
{
    /// <summary>
    /// A batch was leased on the guess that its runs are short. After this long, the rest go to other slots.
    /// </summary>
    private static readonly TimeSpan BatchPatience = TimeSpan.FromSeconds(2);

    /// <summary>When a slot last had work.</summary>
    public long LastBusy { get; private set; } = time.GetTimestamp();

    /// <summary>Whether stopping cut some run short.</summary>
    public bool WasInterrupted { get; private set; }

    public async Task RunAsync(Slot slot, StopSignals stop)
    {
        for (var crashes = 0; !stop.Stopping.IsCancellationRequested;)
        {
            while (outbox.IsFull)
            {
                await Task.Delay(TimeSpan.FromSeconds(1), time, stop.Stopping);
            }

            var leases = await desk.TakeAsync(stop.Stopping);
            var crashed = await RunBatchAsync(slot, leases, stop);
            crashes = crashed ? crashes + 1 : 0;
            await Task.Delay(RestAfter(crashes), time, stop.Stopping);
        }
    }

    /// <summary>A slot on a sick machine should not race through the queue.</summary>
    private static TimeSpan RestAfter(int crashes) =>
        TimeSpan.FromSeconds(crashes == 0 ? 0 : Math.Min(Math.Pow(2, crashes - 3), 30));

    /// <summary>True when its last run crashed in a way that may be this machine's fault.</summary>
    private async Task<bool> RunBatchAsync(Slot slot, Lease[] leases, StopSignals stop)
    {
        var attempts = new Queue<Attempt>(
            leases.Select(lease => held[(lease.RunId, lease.Attempt)] = new Attempt(lease, time)));
        var patience = attempts.Count > 1 ? Task.Delay(BatchPatience, time, stop.Stopping) : Task.CompletedTask;
        void HandBackTheRest()
        {
            while (attempts.TryDequeue(out var waiting))
            {
                Post(waiting.End(Ending.HandedBack), stop);
            }
        }

        while (attempts.TryDequeue(out var attempt))
        {
            var running = slot.RunAsync(attempt, files, stop);
            if (await Task.WhenAny(patience, running) == patience)
            {
                HandBackTheRest();
            }

            var outcome = await running;
            Post(outcome, stop);
            var level = outcome switch
            {
                { Ending: Ending.Crashed } or { Ending: Ending.HandedBack, Error: not null } => LogLevel.Warning,
                { Error: null } => LogLevel.Debug,
                _ => LogLevel.Information,
            };
            LogEnded(level, outcome.RunId, attempt.Lease.Label, outcome.Ending, outcome.Error);
            if (outcome.Ending == Ending.Crashed)
            {
                HandBackTheRest();
                return !outcome.CandidateFailed;
            }
        }

        return false;
    }

    private void Post(Outcome outcome, StopSignals stop)
    {
        LastBusy = time.GetTimestamp();
        if (outcome.Ending == Ending.HandedBack && stop.Stopping.IsCancellationRequested)
        {
            WasInterrupted = true;
        }

        outbox.Post(outcome);
    }

    [LoggerMessage(Message = "Run {RunId} ({Label}): {Ending} {Error}")]
    private partial void LogEnded(LogLevel level, string runId, string label, Ending ending, string? error);
}
