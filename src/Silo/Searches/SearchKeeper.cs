using System.Threading.Channels;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SpdBench.Contracts;
using SpdBench.Storage.Ledger;
using SpdBench.Storage.Searches;

namespace SpdBench.Silo.Searches;

/// <summary>
/// Calls the grains of the searches that the database says are due. The scheduler wakes it at every tick, and whenever
/// it stores the end of a trial, so it works on the one server that has the scheduler.
/// </summary>
internal sealed partial class SearchKeeper(
    IGrainFactory grains, RunLedger runs, SearchLedger searches, ILogger<SearchKeeper> logger) : BackgroundService
{
    /// <summary>Steps end in a write, and writers take turns; more would only keep the scheduler waiting.</summary>
    private const int StepsAtOnce = 4;

    private readonly Channel<bool> _calls =
        Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });

    private bool _failing;

    public void Wake() => _calls.Writer.TryWrite(true);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        runs.SearchRunEnded += Wake;
        await foreach (var _ in _calls.Reader.ReadAllAsync(stoppingToken))
        {
            try
            {
                await AdvanceDueAsync(stoppingToken);
                _failing = false;
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailed(_failing ? LogLevel.Debug : LogLevel.Warning, error.Message);
                _failing = true;
            }
        }
    }

    /// <summary>A search that fails does not hold up the others.</summary>
    private async Task AdvanceDueAsync(CancellationToken stopping)
    {
        Exception? failure = null;
        var options = new ParallelOptions { MaxDegreeOfParallelism = StepsAtOnce, CancellationToken = stopping };
        await Parallel.ForEachAsync(await searches.DueAsync(stopping), options, async (id, cancellation) =>
        {
            try
            {
                if (await grains.GetGrain<ISearch>(id).AdvanceAsync().WaitAsync(cancellation))
                {
                    Wake();
                }
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                failure = error;
            }
        });
        if (failure is not null)
        {
            throw failure;
        }
    }

    [LoggerMessage(Message = "A search cannot go on just now, and will be tried again: {Cause}")]
    private partial void LogFailed(LogLevel level, string cause);
}
