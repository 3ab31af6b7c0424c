using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker.Slots;

/// <summary>Sees one attempt at a time through: fetches its files, watches its process, and stops it when that is due.</summary>
internal sealed class Slot(WorkerSettings settings, TimeProvider time) : IDisposable
{
    private static readonly TimeSpan CancelGrace = TimeSpan.FromSeconds(2);

    /// <summary>
    /// How long a run that crashed or timed out keeps its slot, for its last checkpoint to get through.
    /// </summary>
    private static readonly TimeSpan LastUploadTime = TimeSpan.FromMinutes(2);

    /// <summary>A trial waits for its last checkpoint as long as training it again would take, and at least this.</summary>
    private const double LeastTrialUploadSeconds = 10;

    private volatile SlotProcess? _process = new(settings);

    public SlotProcess? Process => _process;

    /// <summary>The memory that its present run has reserved.</summary>
    public long ReservedBytes { get; private set; }

    public async Task<Outcome> RunAsync(Attempt attempt, FileTransfer files, StopSignals stop)
    {
        var lease = attempt.Lease;
        using var unwanted = CancellationTokenSource.CreateLinkedTokenSource(stop.Stopping, attempt.Revoked);
        var inputs = new List<FileCache.Use>();
        try
        {
            ReservedBytes = lease.MemoryBytes;
            using var data = await files.DatasetAsync(lease, unwanted.Token);
            foreach (var hash in StoredInputs.In(lease.Job))
            {
                inputs.Add(await files.StoredAsync(hash, unwanted.Token));
            }

            using var checkpoint = await files.CheckpointAsync(lease, unwanted.Token);
            unwanted.Token.ThrowIfCancellationRequested();
            if (_process?.HasExited == true)
            {
                Dispose();
            }

            var process = _process ??= new(settings);
            await using var uploads = files.UploadsFor(lease, process.TellSent);
            var task = new SlotTask(
                lease,
                data.Path,
                checkpoint?.Path,
                settings.Device,
                settings.CacheFolder,
                settings.ProgramsFile,
                settings.CheckpointPeriod.TotalSeconds,
                files.CheckpointFolderOf(lease),
                inputs.ConvertAll(input => input.Path));
            var outcome = await WatchAsync(process, attempt, task, uploads, stop, unwanted.Token);
            outcome = await HandOverAsync(outcome, attempt, uploads, stop);
            if (outcome.Ending == Ending.Crashed)
            {
                // A failed allocation or a CUDA error can spoil a process for the runs after.
                Dispose();
            }

            return outcome;
        }
        catch (Exception) when (unwanted.IsCancellationRequested)
        {
            return attempt.End(Ending.HandedBack);
        }
        catch (Exception error)
        {
            return attempt.End(Ending.Crashed, $"The worker {settings.Name} could not start the run: {error.Message}");
        }
        finally
        {
            ReservedBytes = 0;
            inputs.ForEach(input => input.Dispose());
        }
    }

    /// <summary>Ends the process. Another is started if there is more work.</summary>
    public void Dispose()
    {
        var process = _process;
        _process = null;
        process?.Dispose();
    }

    private static bool MayBePromoted(Lease lease) => Json.Read<JobSpec>(lease.Job).Trial?.StopAfter is not null;

    private async Task<Outcome> WatchAsync(
        SlotProcess process,
        Attempt attempt,
        SlotTask task,
        CheckpointUploads uploads,
        StopSignals stop,
        CancellationToken unwanted)
    {
        var running = process.RunAsync(task, news =>
        {
            attempt.Progress = news.Progress ?? attempt.Progress;
            if (news.Checkpoint is { } hash)
            {
                uploads.Add(hash, isLast: stop.Stopping.IsCancellationRequested);
            }
        });

        using var watch = CancellationTokenSource.CreateLinkedTokenSource(unwanted);
        var limit = attempt.Lease.TimeLimitSeconds;
        var alarm = Task.Delay(limit is null ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(limit.Value), time, watch.Token);
        var first = await Task.WhenAny(running, alarm);
        await watch.CancelAsync();
        var timedOut = first == alarm && alarm.IsCompletedSuccessfully;
        if (first != running)
        {
            var cancels = timedOut || attempt.Revoked.IsCancellationRequested;
            process.Interrupt(cancels ? Interruption.Cancel : Interruption.HandBack);
            var grace = Task.Delay(cancels ? CancelGrace : Timeout.InfiniteTimeSpan, time, stop.Overdue);
            if (await Task.WhenAny(running, grace) != running)
            {
                process.Kill();
            }
        }

        return await running switch
        {
            { Ending: Ending.Succeeded } outcome => outcome,
            var outcome when timedOut => outcome with
            {
                Ending = Ending.TimedOut,
                TimeLimitSeconds = limit,
                Error = $"The run passed its time limit of {limit} s.",
            },

            // The signal that stops a worker often reaches its children too, and how they end then says nothing of the run.
            var outcome when unwanted.IsCancellationRequested => outcome with { Ending = Ending.HandedBack, Error = null },
            var outcome => outcome,
        };
    }

    /// <summary>Gets the last checkpoint to the server if the run is to go on, and says when work is lost.</summary>
    private async Task<Outcome> HandOverAsync(
        Outcome outcome, Attempt attempt, CheckpointUploads uploads, StopSignals stop)
    {
        if (outcome.Ending == Ending.Succeeded && uploads.HasAny && MayBePromoted(attempt.Lease))
        {
            using var patience = CancellationTokenSource.CreateLinkedTokenSource(stop.Overdue, attempt.Revoked);
            patience.CancelAfter(TimeSpan.FromSeconds(Math.Max(LeastTrialUploadSeconds, attempt.Describe().Seconds)));
            await uploads.FinishAsync(patience.Token);
        }

        if (outcome.Ending is Ending.Succeeded or Ending.Failed || attempt.Revoked.IsCancellationRequested)
        {
            return outcome;
        }

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(stop.Overdue, attempt.Revoked);
        deadline.CancelAfter(outcome.Ending == Ending.HandedBack ? Timeout.InfiniteTimeSpan : LastUploadTime);
        var hasArrived = await uploads.FinishAsync(deadline.Token);
        var seconds = attempt.Describe().Seconds;
        return outcome.Ending != Ending.HandedBack ? outcome
            : !hasArrived ? outcome with
            {
                Error = "Its last checkpoint did not reach the server in time. Give the worker a longer --grace.",
            }
            : !uploads.HasAny && seconds > settings.CheckpointPeriod.TotalSeconds ? outcome with
            {
                Error = $"It saved no checkpoint in {seconds:0} s, and that work is lost. "
                    + "It needs a worker that lives longer.",
            }
            : outcome;
    }
}
