using Microsoft.Extensions.Logging;

namespace SpdBench.Worker;

/// <summary>Makes calls to the cluster until they get through, and logs each outage once.</summary>
internal sealed partial class ServerLink(TimeProvider time, ILogger logger)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);

    private int _down;

    /// <param name="failed">Called after each try that fails.</param>
    public async Task<T> PersistAsync<T>(Func<Task<T>> call, CancellationToken cancellation, Action? failed = null)
    {
        while (true)
        {
            try
            {
                var answer = await call().WaitAsync(cancellation);
                if (Interlocked.Exchange(ref _down, 0) == 1)
                {
                    LogBack();
                }

                return answer;
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                if (Interlocked.Exchange(ref _down, 1) == 0)
                {
                    LogDown(error.Message);
                }

                failed?.Invoke();
                await Task.Delay(Pause, time, cancellation);
            }
        }
    }

    public Task PersistAsync(Func<Task> call, CancellationToken cancellation, Action? failed = null) => PersistAsync(
        async () =>
        {
            await call();
            return true;
        },
        cancellation,
        failed);

    [LoggerMessage(LogLevel.Warning, "The server does not answer; runs go on, and their results are kept until it does: {Cause}")]
    private partial void LogDown(string cause);

    [LoggerMessage(LogLevel.Information, "The server answers again")]
    private partial void LogBack();
}
