using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Cli.Hosting;

/// <summary>The worker that a <c>run</c> has in its own process.</summary>
internal interface IRunWorker : IAsyncDisposable
{
    /// <summary>Ends only when it is stopped, or by a fault.</summary>
    Task Running { get; }

    WorkerInfo Worker { get; }

    void WorkOn(string sweepId);
}
