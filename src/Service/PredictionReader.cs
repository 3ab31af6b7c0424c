using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Reports;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Service;

/// <summary>Reads runs' test predictions a few at a time, and keeps only what some metrics need of them.</summary>
public sealed class PredictionReader(RunDetailQueries details)
{
    private const int RunsAtOnce = 500;

    /// <summary>By run id, for those that have predictions.</summary>
    public async Task<Dictionary<string, TestPredictions>> ReadAsync(
        IEnumerable<string> runIds, IReadOnlyList<string> metrics, CancellationToken cancellation)
    {
        var found = new Dictionary<string, TestPredictions>();
        foreach (var ids in runIds.Distinct().Chunk(RunsAtOnce))
        {
            foreach (var (id, detail) in await details.DetailsAsync(ids, cancellation))
            {
                if (detail.Predictions is { } predictions)
                {
                    found[id] = predictions.ForMetrics(metrics);
                }
            }
        }

        return found;
    }

    /// <param name="known">Scores from before, which are not computed again.</param>
    public async Task<Dictionary<PoolKey, Dictionary<string, double>>> ScoreAsync(
        IEnumerable<Pool> pools, IReadOnlyDictionary<PoolKey, Dictionary<string, double>> known, CancellationToken cancellation)
    {
        var scores = new Dictionary<PoolKey, Dictionary<string, double>>();
        var fresh = new List<Pool>();
        foreach (var pool in pools)
        {
            if (known.TryGetValue(pool.Key, out var old))
            {
                scores[pool.Key] = old;
            }
            else
            {
                fresh.Add(pool);
            }
        }

        foreach (var some in fresh.Chunk(Math.Max(1, RunsAtOnce / fresh.Select(pool => pool.Runs.Count).Append(1).Max())))
        {
            var predictions = await ReadAsync(
                some.SelectMany(pool => pool.RunIds), [.. some.SelectMany(pool => pool.Metrics).Distinct()], cancellation);
            Array.ForEach(some, pool => scores[pool.Key] = pool.Score(predictions));
        }

        return scores;
    }
}
