using System.Threading.Channels;
using SpdBench.Contracts;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Scheduling;

namespace SpdBench.Worker;

/// <summary>
/// Delivers outcomes to the scheduler, as many at a time as have gathered. While the server is away they are also on disk,
/// where the next worker to start in this home finds them.
/// </summary>
internal sealed class Outbox(string folder, IScheduler scheduler, ServerLink link, Action<Outcome> delivered)
{
    private const int MaxBytesAtOnce = 8 << 20;
    private const int MaxAtOnce = 512;

    private readonly Channel<Outcome> _posted = Channel.CreateUnbounded<Outcome>(new() { SingleReader = true });
    private readonly List<Outcome> _waiting = [];
    private readonly HashSet<string> _onDisk = [];

    public void Post(Outcome outcome) => _posted.Writer.TryWrite(outcome);

    /// <summary>Says that nothing more will be posted.</summary>
    public void Close() => _posted.Writer.TryComplete();

    /// <summary>Delivers what an earlier worker left on disk.</summary>
    public Task RecoverAsync(CancellationToken cancellation)
    {
        foreach (var path in Directory.Exists(folder) ? Directory.GetFiles(folder, "*.json") : [])
        {
            try
            {
                _waiting.Add(Json.Read<Outcome>(File.ReadAllText(path)));
                _onDisk.Add(path);
            }
            catch (Exception error) when (error is IOException or System.Text.Json.JsonException)
            {
                // Another worker in this home has just delivered it, or the machine went down while it was written.
            }
        }

        return FlushAsync(cancellation);
    }

    /// <summary>Delivers until the outbox is closed and empty. If it is cancelled first, the rest stays on disk.</summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        try
        {
            while (await _posted.Reader.WaitToReadAsync(cancellation))
            {
                Gather();
                await FlushAsync(cancellation);
            }
        }
        finally
        {
            Spill();
        }
    }

    private async Task FlushAsync(CancellationToken cancellation)
    {
        while (_waiting.Count > 0)
        {
            var bytes = 0L;
            var batch = _waiting.TakeWhile((outcome, index) =>
                (bytes += outcome.Detail?.Length ?? 0) <= MaxBytesAtOnce || index == 0)
                .Take(MaxAtOnce)
                .ToArray();
            await link.PersistAsync(() => scheduler.ReportAsync(batch), cancellation, Spill);
            _waiting.RemoveRange(0, batch.Length);
            foreach (var outcome in batch)
            {
                delivered(outcome);
                if (_onDisk.Count > 0 && _onDisk.Remove(PathOf(outcome)))
                {
                    BestEffort.Try(() => File.Delete(PathOf(outcome)));
                }
            }
        }
    }

    private void Gather()
    {
        while (_posted.Reader.TryRead(out var outcome))
        {
            _waiting.Add(outcome);
        }
    }

    private void Spill()
    {
        Gather();

        // A full disk must not cost the copy in memory.
        BestEffort.Try(() =>
        {
            foreach (var outcome in _waiting.Where(outcome => !_onDisk.Contains(PathOf(outcome))))
            {
                Directory.CreateDirectory(folder);
                File.WriteAllText(PathOf(outcome), Json.Write(outcome));
                _onDisk.Add(PathOf(outcome));
            }
        });
    }

    private string PathOf(Outcome outcome) => Path.Combine(folder, $"{outcome.RunId}-{outcome.Attempt}.json");
}
