using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using SpdBench.Sweeps.Runs;
using RunGroups = System.Collections.Generic.Dictionary<(string Dataset, string Config, bool HeldOut), SpdBench.Sweeps.Reports.RunGroup>;

namespace SpdBench.Sweeps.Reports;

/// <summary>The runs of one configuration on one data set.</summary>
public sealed class RunGroup
{
    private readonly List<RunRow> _succeeded = [];
    private readonly HashSet<string> _units = [];
    private readonly HashSet<int> _classesTested = [];
    private readonly HashSet<long> _openSeeds = [];
    private readonly HashSet<long> _unendedSeeds = [];

    /// <summary>Each fold, with whether any of its runs has succeeded.</summary>
    private readonly Dictionary<string, bool> _folds = [];

    private ConcurrentDictionary<string, RowScores>? _scores;
    private ConcurrentDictionary<string, ReportRow>? _rows;

    public IReadOnlyList<RunRow> Succeeded => _succeeded;

    public int Failed { get; private set; }

    public int Pending { get; private set; }

    public int Cancelled { get; private set; }

    public string? FirstError { get; private set; }

    /// <summary>How many subjects the runs count towards, ended or not; 0 where a table's n is over runs.</summary>
    public int Units => _units.Count;

    /// <summary>How many folds each seed has.</summary>
    public int Folds => _folds.Count;

    /// <summary>
    /// Whether each of several subjects is cross-validated alone. Pooling them would count their differences as skill.
    /// </summary>
    public bool IsWithinSubjects => Units > 1 && Folds > Units;

    public bool TestsOnOneClass => Folds > 1 && _classesTested.Contains(1);

    /// <summary>The folds that have no result from any seed.</summary>
    public int EmptyFolds => _folds.Values.Count(succeeded => !succeeded);

    /// <summary>The subjects that have no result at all.</summary>
    public int EmptyUnits => Units == 0 ? 0 : Units - _succeeded.DistinctBy(run => run.Unit).Count();

    /// <summary>Whether the targets of some test set are all the same.</summary>
    internal bool LacksR2 { get; private set; }

    internal bool HasWarnings { get; private set; }

    /// <summary>Groups a sweep's runs in one pass.</summary>
    public static RunGroups Of(IEnumerable<RunRow> runs)
    {
        var groups = new RunGroups();
        foreach (var run in runs)
        {
            (CollectionsMarshal.GetValueRefOrAddDefault(
                groups, (run.Dataset, run.Config, run.HeldOut), out _) ??= new()).Add(run);
        }

        return groups;
    }

    /// <summary>A group for each of a data set's configurations, in order, without the held-out runs.</summary>
    internal static List<RunGroup> OfEachConfig(RunGroups groups, OutlineDataset dataset) =>
        [.. dataset.Configs.Select(config => groups.GetValueOrDefault((dataset.Name, config.Name, false)) ?? new())];

    /// <summary>A group for each shuffle of a configuration's permutation test, if it has one.</summary>
    internal static IEnumerable<(string Name, RunGroup Runs)> OfShuffles(
        RunGroups groups, OutlineDataset dataset, OutlineConfig config) =>
        from name in dataset.Permutations?.NamesOf(config.Name) ?? []
        select (name, groups.GetValueOrDefault((dataset.Name, name, false)) ?? new());

    /// <summary>The runs that succeeded, of each seed that has none waiting or cancelled.</summary>
    internal IEnumerable<IGrouping<long, RunRow>> EndedSeeds() =>
        _succeeded.Where(run => !_unendedSeeds.Contains(run.Seed)).GroupBy(run => run.Seed);

    // The seed orders the batches of batch_accuracy, which therefore differs where the predictions do not.
    internal RowScores Scores(string metric) => LazyInitializer.EnsureInitialized(ref _scores)
        .GetOrAdd(metric, _ => Scores(run => run.Score(metric), scoreMustRepeat: metric != "batch_accuracy"));

    /// <summary>A row that depends on these runs alone, which is made only once.</summary>
    internal ReportRow Row(string metric, Func<ReportRow> make) =>
        LazyInitializer.EnsureInitialized(ref _rows).GetOrAdd(metric, _ => make());

    internal bool LacksAClass(int classes) => _classesTested.Any(tested => tested < classes);

    internal RowScores ScoresAsPublished() => Scores(run => run.Traits?.AsPublished, scoreMustRepeat: false);

    /// <param name="pooled">The score of a seed's runs together.</param>
    internal RowScores PooledScores(Func<IGrouping<long, RunRow>, double?> pooled)
    {
        List<Observation> scores = [..
            from seed in EndedSeeds()
            let score = pooled(seed)
            where score is not null
            select new Observation(seed.Key, null, null, score.Value)];
        return new(scores, _openSeeds, scores.Count > 1 && scores.TrueForAll(each => each.Score == scores[0].Score));
    }

    private RowScores Scores(Func<RunRow, double?> scoreOf, bool scoreMustRepeat)
    {
        var scores = new List<Observation>(_succeeded.Count);
        var firstOfFold = new Dictionary<string, (int? Signature, double Score)>();
        var repeats = true;
        foreach (var run in _succeeded)
        {
            if (scoreOf(run) is not { } score)
            {
                continue;
            }

            scores.Add(new(run.Seed, run.Fold, run.Unit, score));
            var outcome = (run.Traits?.Signature, scoreMustRepeat ? score : 0);
            repeats = repeats && (firstOfFold.TryAdd(run.Fold ?? "", outcome) || firstOfFold[run.Fold ?? ""] == outcome);
        }

        return new(scores, _openSeeds, repeats && scores.Count > firstOfFold.Count);
    }

    private void Add(RunRow run)
    {
        if (run.Unit is not null)
        {
            _units.Add(run.Unit);
        }

        CollectionsMarshal.GetValueRefOrAddDefault(_folds, run.Fold ?? "", out _) |= run.State == RunState.Succeeded;
        HasWarnings |= run.Warnings.Count > 0;
        if (run.State == RunState.Succeeded)
        {
            _succeeded.Add(run);
            if (run.Traits is { } traits)
            {
                _classesTested.Add(traits.ClassesTested);
                LacksR2 |= !traits.HasR2;
            }

            return;
        }

        _openSeeds.Add(run.Seed);
        FirstError ??= run.Error;
        if (run.State == RunState.Failed)
        {
            Failed++;
            return;
        }

        _unendedSeeds.Add(run.Seed);
        if (run.State == RunState.Cancelled)
        {
            Cancelled++;
        }
        else
        {
            Pending++;
        }
    }
}
