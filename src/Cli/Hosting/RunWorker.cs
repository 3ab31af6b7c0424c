using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker;

namespace SpdBench.Cli.Hosting;

/// <summary>The worker of one <c>run</c> command. It starts at once, and waits to be told its sweep.</summary>
internal abstract class RunWorker(WorkerSettings settings) : IAsyncDisposable
{
    private readonly CancellationTokenSource _stopping = new();
    private readonly TaskCompletionSource<string> _sweep = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Ends only when it is stopped, or by a fault.</summary>
    public abstract Task Running { get; }

    public WorkerInfo Worker => Node.Info;

    protected WorkerNode Node { get; } = new(settings, TimeProvider.System);

    protected CancellationToken Stopping => _stopping.Token;

    public void WorkOn(string sweepId) => _sweep.SetResult(sweepId);

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        if (_sweep.Task.IsCompleted)
        {
            await Running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        Node.Dispose();
    }

    protected Task<string> WaitForSweepAsync() => _sweep.Task.WaitAsync(Stopping);
}
