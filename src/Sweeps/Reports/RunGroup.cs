using System.Runtime.InteropServices;
using SpdBench.Sweeps.Runs;

namespace SpdBench.Sweeps.Reports;

/// <summary>The runs of one configuration on one data set, and the ways in which their scores are averaged.</summary>
public sealed class RunGroup
{
    private readonly List<RunRow> _succeeded = [];
    private readonly HashSet<string> _units = [];
    private readonly HashSet<long> _openSeeds = [];

    public IReadOnlyList<RunRow> Succeeded => _succeeded;

    public int Failed { get; private set; }

    public int Pending { get; private set; }

    public int Cancelled { get; private set; }

    public string? FirstError { get; private set; }

    /// <summary>How many subjects the runs count towards, ended or not; 0 where a table's n is over runs.</summary>
    public int Units => _units.Count;

    /// <summary>Groups a sweep's runs in one pass.</summary>
    public static Dictionary<(string Dataset, string Config, bool HeldOut), RunGroup> Of(IEnumerable<RunRow> runs)
    {
        var groups = new Dictionary<(string, string, bool), RunGroup>();
        foreach (var run in runs)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(groups, (run.Dataset, run.Config, run.HeldOut), out _) ??= new()).Add(run);
        }

        return groups;
    }

    /// <summary>A row's n values: each run's score, or each subject's mean.</summary>
    public double[] Values(string metric) => Units > 0 ? [.. MeansBy(metric, run => run.Unit ?? "").Values] : [.. Scored(metric).Select(each => each.Score)];

    internal Dictionary<TKey, double> MeansBy<TKey>(string metric, Func<RunRow, TKey> key)
        where TKey : notnull => Means(Scored(metric).Select(each => (key(each.Run), each.Score)));

    /// <summary>The overall mean that each seed would have given alone, for the seeds whose runs all succeeded.</summary>
    internal double[] SeedMeans(string metric) =>
        [.. Means(MeansBy(metric, run => (run.Seed, run.Unit)).Where(mean => !_openSeeds.Contains(mean.Key.Seed)).Select(mean => (mean.Key.Seed, mean.Value))).Values];

    internal int Unscored(string metric) => _succeeded.Count(run => !run.Metrics.ContainsKey(metric));

    private static Dictionary<TKey, double> Means<TKey>(IEnumerable<(TKey Key, double Value)> values)
        where TKey : notnull
    {
        var sums = new Dictionary<TKey, (double Sum, int Count)>();
        foreach (var (key, value) in values)
        {
            ref var total = ref CollectionsMarshal.GetValueRefOrAddDefault(sums, key, out _);
            total = (total.Sum + value, total.Count + 1);
        }

        return sums.ToDictionary(total => total.Key, total => total.Value.Sum / total.Value.Count);
    }

    internal IEnumerable<(RunRow Run, double Score)> Scored(string metric)
    {
        foreach (var run in _succeeded)
        {
            if (run.Metrics.TryGetValue(metric, out var score))
            {
                yield return (run, score);
            }
        }
    }

    private void Add(RunRow run)
    {
        if (run.Unit is not null)
        {
            _units.Add(run.Unit);
        }

        if (run.State == RunState.Succeeded)
        {
            _succeeded.Add(run);
            return;
        }

        _openSeeds.Add(run.Seed);
        FirstError ??= run.Error;
        _ = run.State switch
        {
            RunState.Failed => Failed++,
            RunState.Cancelled => Cancelled++,
            _ => Pending++,
        };
    }
}
