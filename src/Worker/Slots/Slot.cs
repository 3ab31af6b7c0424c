using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker.Slots;

/// <summary>Sees one attempt at a time through: fetches its files, watches its process, and stops it when that is due.</summary>
internal sealed class Slot(WorkerSettings settings, TimeProvider time) : IDisposable
{
    /// <summary>Under the 30 s that Kubernetes and Slurm allow between SIGTERM and SIGKILL.</summary>
    private static readonly TimeSpan CheckpointGrace = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan CancelGrace = TimeSpan.FromSeconds(2);

    private SlotProcess? _process = new(settings.SlotCommand);

    public async Task<Outcome> RunAsync(Attempt attempt, FileTransfer files, CancellationToken stopping)
    {
        var lease = attempt.Lease;
        using var unwanted = CancellationTokenSource.CreateLinkedTokenSource(stopping, attempt.Revoked);
        try
        {
            using var data = await files.DatasetAsync(lease, unwanted.Token);
            using var checkpoint = await files.CheckpointAsync(lease, unwanted.Token);
            await using var uploads = files.UploadsFor(lease);
            var task = new SlotTask(
                lease,
                data.Path,
                checkpoint?.Path,
                settings.Device,
                settings.CacheFolder,
                settings.ProgramsFile,
                settings.CheckpointPeriod.TotalSeconds);
            unwanted.Token.ThrowIfCancellationRequested();
            if (_process?.HasExited == true)
            {
                Dispose();
            }

            var outcome = await WatchAsync(_process ??= new(settings.SlotCommand), attempt, task, uploads, unwanted.Token);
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
    }

    /// <summary>Ends the process. Another is started if there is more work.</summary>
    public void Dispose()
    {
        _process?.Dispose();
        _process = null;
    }

    private async Task<Outcome> WatchAsync(
        SlotProcess process,
        Attempt attempt,
        SlotTask task,
        CheckpointUploads uploads,
        CancellationToken unwanted)
    {
        var running = process.RunAsync(task, news =>
        {
            attempt.Progress = news.Progress ?? attempt.Progress;
            if (news.Checkpoint is { } hash)
            {
                uploads.Add(hash);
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
            await InterruptAsync(
                process,
                running,
                timedOut || attempt.Revoked.IsCancellationRequested ? Interruption.Cancel : Interruption.HandBack);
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

    private async Task InterruptAsync(SlotProcess process, Task running, Interruption interruption)
    {
        process.Interrupt(interruption);
        if (await Task.WhenAny(
            running,
            Task.Delay(interruption == Interruption.HandBack ? CheckpointGrace : CancelGrace, time)) != running)
        {
            process.Kill();
        }
    }
}
