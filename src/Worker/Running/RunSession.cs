using System.Diagnostics;
using SpdBench.Models.Pipelines;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker.Slots;

namespace SpdBench.Worker.Running;

/// <summary>A run's link to its worker: progress and checkpoints go out, and the order to stop comes in.</summary>
#pragma warning disable CA1001 // The source has no timer to free, and an order may come after the run has ended.
internal sealed class RunSession(SlotTask task, Action<SlotNews> tell) : ICheckpoints
#pragma warning restore CA1001
{
    private static readonly TimeSpan ProgressPeriod = TimeSpan.FromSeconds(0.5);

    private readonly CancellationTokenSource _cancellation = new();
    private long _saved = Stopwatch.GetTimestamp();
    private long _told = Stopwatch.GetTimestamp();
    private volatile bool _canSave;
    private volatile bool _handingBack;

    public SlotTask Task => task;

    public CheckpointPace Pace { get; } = new(task.CheckpointSeconds);

    public CancellationToken Cancellation => _cancellation.Token;

    public bool IsDue
    {
        get
        {
            _canSave = true;
            return _handingBack || Stopwatch.GetElapsedTime(_saved).TotalSeconds >= Pace.PeriodSeconds;
        }
    }

    public void Interrupt(Interruption interruption)
    {
        _handingBack |= interruption == Interruption.HandBack;
        if (interruption == Interruption.Cancel || (_handingBack && !_canSave))
        {
            _cancellation.Cancel();
        }
    }

    public Stream? OpenLatest() => task.CheckpointPath is { } path ? File.OpenRead(path) : null;

    public void Save(Action<Stream> write)
    {
        var started = Stopwatch.GetTimestamp();
        var hash = new ContentFolder(task.CheckpointFolder).Add(write);
        Pace.WritingSeconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        tell(new SlotNews(Checkpoint: hash));
        _saved = Stopwatch.GetTimestamp();
        if (_handingBack)
        {
            _cancellation.Cancel();
            Cancellation.ThrowIfCancellationRequested();
        }
    }

    public void Advance(double progress)
    {
        if (Stopwatch.GetElapsedTime(_told) >= ProgressPeriod && double.IsFinite(progress))
        {
            _told = Stopwatch.GetTimestamp();
            tell(new SlotNews(Progress: Math.Clamp(progress, 0, 1)));
        }
    }

    public void Finish(Outcome outcome) => tell(new SlotNews(Outcome: outcome));
}
