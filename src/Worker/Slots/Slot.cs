using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker.Slots;

/// <summary>Sees one attempt at a time through: fetches its files, watches its process, and stops it when that is due.</summary>
internal sealed class Slot(WorkerSettings settings, TimeProvider time) : IDisposable
{
    /// <summary>Under the 30 s that Kubernetes and Slurm allow between SIGTERM and SIGKILL.</summary>
    private static readonly TimeSpan CheckpointGrace = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan CancelGrace = TimeSpan.FromSeconds(2);

    private SlotProcess _process = new(settings.SlotCommand);

    public async Task<Outcome> RunAsync(Attempt attempt, FileTransfer files, CancellationToken stopping)
    {
        var lease = attempt.Lease;
        try
        {
            using var data = await files.DatasetAsync(lease, stopping);
            using var checkpoint = await files.CheckpointAsync(lease, stopping);
            await using var uploads = files.UploadsFor(lease);
            var task = new SlotTask(lease, data.Path, checkpoint?.Path, settings.Device, settings.CacheFolder, settings.ProgramsFile, settings.CheckpointPeriod.TotalSeconds);
            return attempt.Revoked.IsCompleted ? attempt.End(Ending.HandedBack) : await WatchAsync(attempt, task, uploads, stopping);
        }
        catch (Exception) when (stopping.IsCancellationRequested)
        {
            return attempt.End(Ending.HandedBack);
        }
        catch (Exception error)
        {
            return attempt.End(Ending.Crashed, $"The worker {settings.Name} could not start the run: {error.Message}");
        }
    }

    public void Dispose() => _process.Dispose();

    private async Task<Outcome> WatchAsync(Attempt attempt, SlotTask task, CheckpointUploads uploads, CancellationToken stopping)
    {
        if (_process.HasExited)
        {
            _process.Dispose();
            _process = new(settings.SlotCommand);
        }

        var running = _process.RunAsync(task, news =>
        {
            attempt.Progress = news.Progress ?? attempt.Progress;
            if (news.Checkpoint is { } hash)
            {
                uploads.Add(hash);
            }
        });

        using var watch = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var limit = attempt.Lease.TimeLimitSeconds;
        var alarm = Task.Delay(limit is null ? Timeout.InfiniteTimeSpan : TimeSpan.FromSeconds(limit.Value), time, watch.Token);
        var first = await Task.WhenAny(running, attempt.Revoked, alarm);
        await watch.CancelAsync();
        var timedOut = first == alarm && alarm.IsCompletedSuccessfully;
        if (first != running)
        {
            await InterruptAsync(running, first == alarm && !timedOut ? Interruption.HandBack : Interruption.Cancel);
        }

        return await running switch
        {
            { Ending: Ending.Succeeded } outcome => outcome,
            var outcome when timedOut => outcome with { Ending = Ending.TimedOut, TimeLimitSeconds = limit, Error = $"The run passed its time limit of {limit} s." },

            // The signal that stops a worker often reaches its children too, and how they end then says nothing of the run.
            var outcome when first != running || stopping.IsCancellationRequested => outcome with { Ending = Ending.HandedBack, Error = null },
            var outcome => outcome,
        };
    }

    private async Task InterruptAsync(Task running, Interruption interruption)
    {
        _process.Interrupt(interruption);
        if (await Task.WhenAny(running, Task.Delay(interruption == Interruption.HandBack ? CheckpointGrace : CancelGrace, time)) != running)
        {
            _process.Kill();
        }
    }
}
