using System.Security.Cryptography;
using System.Threading.Channels;
using SpdBench.Contracts.Transfer;
using SpdBench.Sweeps.Runs;
using SpdBench.Sweeps.Scheduling;
using SpdBench.Worker.Transfer;

namespace SpdBench.Worker.Results;

/// <summary>
/// Puts outcomes on disk, and then delivers them. Small ones go to the scheduler, as many at a time as have gathered.
/// Large ones go one by one as files, so that they hold up neither the small ones nor the heartbeats.
/// </summary>
internal sealed class Outbox(OutboxFolder folder, WorkerLinks links, Action<Outcome> delivered)
{
    /// <summary>About a second of a link of 2 Mbit/s, which a heartbeat may have to wait.</summary>
    private const int MaxBytesAtOnce = 192 << 10;
    private const int MaxAtOnce = 512;
    private const long FullAtBytes = 256 << 20;

    private static readonly TimeSpan SavedWithin = TimeSpan.FromSeconds(0.1);

    private readonly Channel<Outcome> _posted = Channel.CreateUnbounded<Outcome>(new() { SingleReader = true });
    private readonly Channel<Parcel> _large = Channel.CreateUnbounded<Parcel>();
    private readonly Queue<Parcel> _small = [];
    private long _largeBytes;

    /// <summary>
    /// While only the file store is away there is still work to be had, and results would pile up without end.
    /// </summary>
    public bool IsFull => Interlocked.Read(ref _largeBytes) >= FullAtBytes;

    public bool HasLargeResults => Interlocked.Read(ref _largeBytes) > 0;

    public void Post(Outcome outcome)
    {
        if (IsLarge(outcome))
        {
            Enqueue(folder.Save([outcome]));
        }
        else
        {
            _posted.Writer.TryWrite(outcome);
        }
    }

    /// <summary>Says that nothing more will be posted.</summary>
    public void Close()
    {
        _posted.Writer.TryComplete();
        _large.Writer.TryComplete();
    }

    /// <summary>Delivers the small outcomes that an earlier worker left on disk, and queues the large.</summary>
    public Task RecoverAsync(CancellationToken cancellation)
    {
        foreach (var parcel in folder.Recover())
        {
            Enqueue(parcel);
        }

        return FlushSmallAsync(cancellation);
    }

    /// <summary>
    /// Delivers until the outbox is closed and empty. If it is cancelled first, the rest stays on disk.
    /// </summary>
    public async Task RunAsync(CancellationToken cancellation)
    {
        // Either ends early only by a fault, which the worker must hear of at once.
        await foreach (var lane in Task.WhenEach(RunSmallAsync(cancellation), RunLargeAsync(cancellation)))
        {
            if (lane.IsFaulted)
            {
                await lane;
            }
        }
    }

    private static bool IsLarge(Outcome outcome) => outcome.Detail?.Length > PackedDetail.MaxInlineBytes;

    /// <summary>Takes the first, and as many more as fit into one message.</summary>
    private static List<T> TakeSome<T>(Queue<T> queue, Func<T, long> bytesOf, Func<T, int> countOf)
    {
        var taken = new List<T>();
        var bytes = 0L;
        var count = 0;
        while (queue.TryPeek(out var next))
        {
            bytes += bytesOf(next);
            count += countOf(next);
            if (taken.Count > 0 && (bytes > MaxBytesAtOnce || count > MaxAtOnce))
            {
                break;
            }

            taken.Add(queue.Dequeue());
        }

        return taken;
    }

    private void Enqueue(Parcel parcel)
    {
        if (parcel.Outcomes is [var only] && IsLarge(only))
        {
            Interlocked.Add(ref _largeBytes, parcel.Bytes);
            _large.Writer.TryWrite(parcel);
        }
        else
        {
            _small.Enqueue(parcel);
        }
    }

    private async Task RunSmallAsync(CancellationToken cancellation)
    {
        try
        {
            while (await _posted.Reader.WaitToReadAsync(cancellation))
            {
                SavePosted();
                await FlushSmallAsync(cancellation);
            }
        }
        finally
        {
            SavePosted();
        }
    }

    private async Task FlushSmallAsync(CancellationToken cancellation)
    {
        while (TakeSome(_small, parcel => parcel.Bytes, parcel => parcel.Outcomes.Length) is [_, ..] parcels)
        {
            Outcome[] batch = [.. parcels.SelectMany(parcel => parcel.Outcomes)];
            var reporting = links.Control.PersistAsync(() => links.Scheduler.ReportAsync(batch), cancellation);
            while (!reporting.IsCompleted)
            {
                await reporting.WaitAsync(SavedWithin, CancellationToken.None)
                    .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
                SavePosted();
            }

            await reporting;
            parcels.ForEach(Settle);
        }
    }

    private void SavePosted()
    {
        var gathered = new Queue<Outcome>();
        while (_posted.Reader.TryRead(out var outcome))
        {
            gathered.Enqueue(outcome);
        }

        while (TakeSome(gathered, outcome => outcome.Detail?.Length ?? 0, _ => 1) is [_, ..] outcomes)
        {
            _small.Enqueue(folder.Save([.. outcomes]));
        }
    }

    private async Task RunLargeAsync(CancellationToken cancellation)
    {
        await foreach (var parcel in _large.Reader.ReadAllAsync(cancellation))
        {
            var outcome = parcel.Outcomes[0];
            var hash = Convert.ToHexStringLower(SHA256.HashData(outcome.Detail!));
            var upload = new Upload($"the result of {outcome.RunId}-{outcome.Attempt}", hash, parcel.Bytes);

            // Tried as one: a file that waited out a long outage for its report would have been deleted as unused.
            await links.Bulk.PersistAsync(
                async () =>
                {
                    await links.Files.SendAsync(upload, new MemoryStream(outcome.Detail!), cancellation);
                    await links.Scheduler.ReportAsync([outcome with { Detail = null, DetailFile = hash }]);
                },
                cancellation);
            Settle(parcel);
            Interlocked.Add(ref _largeBytes, -parcel.Bytes);
        }
    }

    private void Settle(Parcel parcel)
    {
        Array.ForEach(parcel.Outcomes, delivered);
        OutboxFolder.Remove(parcel);
    }
}
