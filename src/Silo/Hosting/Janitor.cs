using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using SpdBench.Storage.Housekeeping;

namespace SpdBench.Silo.Hosting;

/// <summary>
/// Deletes replaced and spent checkpoints within a second or two, and now and then whatever else has expired.
/// </summary>
internal sealed partial class Janitor(
    FileCollector files, GarbageCollector garbage, TimeProvider time, ILogger<Janitor> logger) : BackgroundService
{
    private static readonly TimeSpan TidyPeriod = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan RestAfterFailure = TimeSpan.FromSeconds(15);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1), time);
        var tidied = time.GetTimestamp();
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            try
            {
                if (time.GetElapsedTime(tidied) >= TidyPeriod)
                {
                    tidied = time.GetTimestamp();
                    await garbage.TidyAsync(stoppingToken);
                }
                else if (files.IsBehind)
                {
                    await files.CollectAsync(stoppingToken);
                }
            }
            catch (Exception error) when (!stoppingToken.IsCancellationRequested)
            {
                LogFailed(error.Message);
                await Task.Delay(RestAfterFailure, time, stoppingToken);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "Unused files cannot be deleted just now: {Cause}")]
    private partial void LogFailed(string cause);
}
