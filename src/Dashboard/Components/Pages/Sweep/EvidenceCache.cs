using Microsoft.Extensions.Caching.Memory;
using SpdBench.Exports.Plots;
using SpdBench.Storage.Queries;

namespace SpdBench.Dashboard.Components.Pages.Sweep;

/// <summary>
/// Keeps what was pooled from runs' predictions, which are slow to read and never change. A live page then reads only
/// the method that gained a run.
/// </summary>
internal sealed class EvidenceCache(RunDetailQueries details) : IDisposable
{
    /// <summary>In points of learning curves, some 300 bytes each.</summary>
    private const int MaxKept = 250_000;

    private readonly MemoryCache _kept = new(new MemoryCacheOptions { SizeLimit = MaxKept });

    public async Task<MethodEvidence> LoadAsync(MethodRuns runs, CancellationToken cancellation)
    {
        var evidence = await _kept.GetOrCreateAsync(string.Concat(runs.Ids), async entry =>
        {
            var pooled = await runs.PoolAsync(ids => details.DetailsAsync(ids, cancellation));
            entry.SetSlidingExpiration(TimeSpan.FromMinutes(30))
                .SetSize(100 + (20 * pooled.Roc.Count) + pooled.Curves.Sum(curve => curve.Count));
            return pooled;
        });
        return evidence! with { Config = runs.Config, Basis = runs.Basis };
    }

    public void Dispose() => _kept.Dispose();
}
