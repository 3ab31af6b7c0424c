using Microsoft.Extensions.Logging;

namespace SpdBench.Worker;

/// <summary>
/// Makes calls to the cluster until they get through, and says why they do not for as long as an outage lasts.
/// </summary>
/// <param name="subject">What the log calls the other end.</param>
/// <param name="diagnose">Gives a better cause than a call's own error, or nothing.</param>
internal sealed partial class ServerLink(
    string subject, TimeProvider time, ILogger logger, Func<string?>? diagnose = null)
{
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ReminderPeriod = TimeSpan.FromSeconds(30);

    private readonly Lock _saying = new();
    private long? _complained;

    /// <param name="failed">Called after each try that fails.</param>
    public async Task<T> PersistAsync<T>(Func<Task<T>> call, CancellationToken cancellation, Action? failed = null)
    {
        while (true)
        {
            try
            {
                var answer = await call().WaitAsync(cancellation);
                NoteSuccess();
                return answer;
            }
            catch (Exception error) when (!cancellation.IsCancellationRequested)
            {
                NoteFailure(error);
                failed?.Invoke();
                await Task.Delay(Pause, time, cancellation);
            }
        }
    }

    public Task PersistAsync(Func<Task> call, CancellationToken cancellation) => PersistAsync(
        async () =>
        {
            await call();
            return true;
        },
        cancellation);

    private void NoteSuccess()
    {
        lock (_saying)
        {
            if (_complained is not null)
            {
                _complained = null;
                LogBack(subject);
            }
        }
    }

    private void NoteFailure(Exception error)
    {
        lock (_saying)
        {
            if (_complained is not { } last || time.GetElapsedTime(last) >= ReminderPeriod)
            {
                _complained = time.GetTimestamp();
                LogDown(subject, diagnose?.Invoke() is [_, ..] cause ? cause : error.Message);
            }
        }
    }

    [LoggerMessage(
        LogLevel.Warning, "{Subject} does not answer; runs go on, and their results are kept until it does: {Cause}")]
    private partial void LogDown(string subject, string cause);

    [LoggerMessage(LogLevel.Information, "{Subject} answers again")]
    private partial void LogBack(string subject);
}
