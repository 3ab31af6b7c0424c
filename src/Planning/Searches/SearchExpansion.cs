using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Planning.Expansion;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Plans;
using SpdBench.Sweeps.Searches;

namespace SpdBench.Planning.Searches;

/// <summary>
/// Gives a searched configuration one search for each different outer fold. Seeds share a search only where they share
/// the fold: a winner that was chosen on another seed's training set would have seen this seed's test samples.
/// </summary>
internal sealed class SearchExpansion
{
    private readonly Dictionary<(string Dataset, string Config, string? Fold, string Split), int> _numbers = [];
    private readonly List<List<long>> _seeds = [];
    private readonly List<PlannedSearch> _searches = [];
    private double _runs;
    private double _bytes;
    private double _rows;

    public IReadOnlyList<PlannedSearch> Searches => _searches;

    /// <summary>The run as it is, or for a searched configuration the placeholder that waits for the winner.</summary>
    public PlannedRun Apply(PlannedRun run, DatasetPlan dataset, ConfigJob job, Fold fold, string split)
    {
        if (job.Search is not { } search)
        {
            return run;
        }

        var key = (run.Dataset, run.Config, run.Fold, split);
        if (!_numbers.TryGetValue(key, out var number))
        {
            number = _searches.Count;
            _numbers[key] = number;
            _seeds.Add([]);
            var start = new SearchReport
            {
                Dataset = run.Dataset,
                Config = run.Config,
                Fold = run.Fold,
                Seeds = _seeds[number],
                Metric = run.Metric,
                Settings = search.Json,
            };
            var inner = InnerFolds(dataset, search, fold, run.Config);
            _searches.Add(Plan(start with { Pooled = dataset.MustPool(inner) }, search, job.Job, inner, split));
        }

        _seeds[number].Add(run.Seed);
        var placeholder = CandidateRuns.PlaceholderId(job.Model, _searches[number].Start, split, run.Seed);
        return run with { Id = placeholder, Search = number };
    }

    /// <param name="others">The sweep's runs that are not trials.</param>
    public void CheckRuns(int others, Place? place) =>
        SweepLimits.Check(others + _runs, SweepLimits.Runs, "runs or more with its searches' trials", place);

    private PlannedSearch Plan(
        SearchReport start, CheckedSearch search, PlannedJob job, IReadOnlyList<Fold> inner, string split)
    {
        var cost = search.Cost(inner.Count);
        _runs += cost.Runs;
        _bytes += (cost.Runs + 1.0) * (job.Json.Length + search.Json.ToJsonString().Length);
        CheckRuns(_searches.Count, search.Place);
        SweepLimits.Check(_bytes, SweepLimits.TrialBytes, "bytes or more of trials", search.Place);
        List<string> innerSplits = [.. inner.Select(fold => Identity.OfSplit(fold.Train, fold.Validation, fold.Test))];
        return new(start, Json.Read<JobSpec>(job.Json), split, innerSplits)
        {
            Budgets = search.Budgets,
            Continues = search.Continues,
            Cost = cost,
        };
    }

    private IReadOnlyList<Fold> InnerFolds(DatasetPlan dataset, CheckedSearch search, Fold outer, string config)
    {
        _rows += (double)outer.Train.Length * (search.Settings.Folds ?? 1);
        SweepLimits.Check(_rows, SweepLimits.SplitRows, "samples or more over its searches' inner folds", search.Place);
        try
        {
            return dataset.TrialFolds(outer, search.Settings);
        }
        catch (InputException error)
        {
            var where = outer.Name is null ? "" : $", fold '{outer.Name}'";
            throw new InputException($"'{config}' on {dataset.Name}{where}: {error.Problem}", search.Place, error);
        }
    }
}
