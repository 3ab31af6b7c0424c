namespace SpdBench.Worker.Slots;

/// <param name="Stopping">Fires when the worker is asked to stop.</param>
/// <param name="Overdue">Fires some time later, when it can wait no longer for checkpoints.</param>
internal readonly record struct StopSignals(CancellationToken Stopping, CancellationToken Overdue);
