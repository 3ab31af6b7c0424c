using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SpdBench.Contracts;

namespace SpdBench.Silo.Hosting;

/// <summary>Keeps the scheduler active somewhere, so that leases expire even when no worker is left to call it.</summary>
internal sealed partial class SchedulerKeeper(
    IGrainFactory grains,
    TimeProvider time,
    ILogger<SchedulerKeeper> logger) : BackgroundService
{
    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(3), time);
        do
        {
            try
            {
                await grains.Scheduler().WakeAsync().WaitAsync(stoppingToken);
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogUnreachable(error.Message);
            }
        }
        while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    [LoggerMessage(LogLevel.Warning, "The scheduler cannot be reached just now: {Cause}")]
    private partial void LogUnreachable(string cause);
}
