using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Profiles;

namespace SpdBench.Service;

/// <summary>Looks at data sets in the background, one at a time, and keeps what it saw.</summary>
public sealed class ProfileService(IPlanSources sources, ISweepPlanner planner) : IDisposable
{
    /// <summary>Each takes up to some 25 MB.</summary>
    private const int MaxKept = 12;

    private readonly OrderedDictionary<string, Task<DatasetProfile>> _kept = [];
    private readonly SemaphoreSlim _turn = new(1);
    private readonly CancellationTokenSource _stopping = new();

    /// <summary>
    /// All who ask for the same data share one task. One that failed is given once, and then tried again.
    /// </summary>
    public Task<DatasetProfile> ProfileAsync(string hash)
    {
        lock (_kept)
        {
            if (!_kept.Remove(hash, out var profile))
            {
                profile = Task.Run(() => ReadAsync(hash, _stopping.Token));
            }

            if (!profile.IsFaulted)
            {
                _kept.Add(hash, profile);
            }

            if (_kept.Count > MaxKept)
            {
                _kept.RemoveAt(0);
            }

            return profile;
        }
    }

    public void Dispose() => _stopping.Cancel();

    private async Task<DatasetProfile> ReadAsync(string hash, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation);
        try
        {
            var dataset = await sources.FindDatasetAsync(hash, cancellation)
                ?? throw NotFoundException.Of("data set", hash);
            return planner.Profile(dataset, sources.CacheFolder, cancellation);
        }
        finally
        {
            _turn.Release();
        }
    }
}
