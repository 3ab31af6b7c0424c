using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Leaks;

/// <summary>Finds the leaks of a protocol on one data set, or chooses a protocol that has none.</summary>
internal sealed class SplitAudit
{
    private const int UsualFolds = 5;

    /// <summary>Further seeds of a random split show nothing new.</summary>
    private const int MaxSeedsChecked = 10;

    private readonly SampleLabels _labels;
    private readonly RelatedSamples _related;
    private readonly List<LabelledGroups> _groupings;
    private readonly LeakFinder _finder;

    /// <param name="cutFromRecordings">Whether the epochs are known to have been cut from continuous recordings.</param>
    public SplitAudit(SampleSet samples, RelatedSamples related, bool cutFromRecordings)
    {
        _labels = samples.Labels;
        _related = related;
        _groupings = LabelledGroups.Find(samples, cutFromRecordings || related.Stretches.Length > 0);
        _finder = new(_labels, related, _groupings);
    }

    /// <summary>
    /// The ways in which samples belong together, the coarsest first: what the groups are called, and each row's group.
    /// </summary>
    public IEnumerable<(string Name, int[] Numbers)> Clusters()
    {
        if (_labels.Subjects is not null)
        {
            yield return ("subjects", _labels.Nested(Grouping.Subject));
        }

        foreach (var groups in _groupings.Where(groups => groups.By != Grouping.Subject))
        {
            yield return ($"{groups.By.Word()}s", groups.Numbers);
        }

        if (RelatedSets.Numbers(_related.Copies, _labels.Count) is { } sets)
        {
            yield return ("samples, copies counted once", sets);
        }
    }

    /// <summary>Fills in <c>gap</c>, the order of time, and the sets of <c>keep_together</c>.</summary>
    public BoundProtocol Bind(Protocol protocol)
    {
        var byTime = protocol.Kind == ProtocolKind.TimeKfold;
        if (byTime && protocol.Gap is null)
        {
            var keys = ParameterSet.ToJson(protocol);
            keys["gap"] = _related.Gap();
            protocol = ParameterSet.Bind<Protocol>(Node.FromJson(keys), "protocol");
        }

        var together = protocol.KeepTogether ? _related.Sets(_labels.Count, withOverlaps: !byTime) : [];
        return new(protocol, together.Length > 0 ? together : null, byTime ? _related.TimeOrder(_labels.Count) : null);
    }

    /// <summary>How a permutation test may shuffle the labels.</summary>
    public LabelShuffle ShuffleFor(Protocol protocol) => Exchangeability.Of(_labels, _related, _groupings, protocol);

    public List<Leak> LeaksOf(BoundProtocol bound, IReadOnlyList<long> seeds)
    {
        if (_finder.IsClean)
        {
            return [];
        }

        // One random split may by luck keep two copies together.
        var checkedSeeds = seeds.Take(bound.Protocol.DependsOnSeed ? MaxSeedsChecked : 1);
        return _finder.In([.. checkedSeeds.SelectMany(seed => bound.Split(_labels, (uint)seed).Folds)]);
    }

    /// <summary>The data's own split; else five folds, unless they leak and another protocol leaks less.</summary>
    /// <returns>With it, the leaks of five folds if it was chosen in their place.</returns>
    public (BoundProtocol Protocol, IReadOnlyList<Leak> Avoided) Choose(IReadOnlyList<long> seeds)
    {
        var usual = Bind(new Protocol { Kind = _labels.Splits is null ? ProtocolKind.Kfold : ProtocolKind.Given });
        var leaks = _labels.Splits is null ? LeaksOf(usual, seeds).FindAll(leak => leak.IsAvoidable) : [];
        var best = usual;
        var least = leaks.Sum(leak => leak.Samples);
        foreach (var candidate in Candidates().TakeWhile(_ => least > 0)
            .Select(Bind)
            .Where(candidate => IsWorkable(candidate, seeds[0])))
        {
            var flattered = LeaksOf(candidate, seeds).Where(leak => leak.IsAvoidable).Sum(leak => leak.Samples);
            if (flattered < least)
            {
                best = candidate;
                least = flattered;
            }
        }

        return (best, best == usual ? [] : leaks);
    }

    /// <summary>Those that stay nearest to the question that five folds ask come first.</summary>
    private IEnumerable<Protocol> Candidates()
    {
        var hasCopies = _related.Copies.Length > 0;
        List<Protocol> byGroups = [.. Enum.GetValues<Grouping>().Where(
            by => _labels.ColumnOrNull(by) is not null).Select(by => new Protocol
        {
            Kind = ProtocolKind.StratifiedGroupKfold,
            By = by,
            Folds = Math.Clamp(FewestGroupsOfAClass(by), 2, UsualFolds),
            KeepTogether = hasCopies,
        })];
        List<Protocol> byTime = _related.Gap() > 0 ? [new() { Kind = ProtocolKind.TimeKfold, KeepTogether = hasCopies }] : [];
        var bySets = new Protocol { KeepTogether = true };

        // Many short stretches, such as the windows of each trial, can be dealt out whole and need no gap.
        var areShort = _related.AlikeReach == 0
            && _related.Stretches.All(stretch => stretch.Rows.Length * 4 * UsualFolds <= _labels.Count);
        List<Protocol> bySamples = areShort ? [bySets, .. byTime] : [.. byTime, bySets];
        return _groupings.Exists(groups => !groups.IsUnavoidable) ? [.. byGroups, .. bySamples] : [.. bySamples, .. byGroups];
    }

    private int FewestGroupsOfAClass(Grouping by)
    {
        var column = _labels.Column(by);
        return _labels.AllRows()
            .GroupBy(row => _labels.Labels?[row], row => column[row])
            .Min(groups => groups.Distinct().Count());
    }

    /// <summary>Whether it splits at all, and every fold trains on every class.</summary>
    private bool IsWorkable(BoundProtocol candidate, long seed)
    {
        try
        {
            var folds = candidate.Split(_labels, (uint)seed).Folds;
            return _labels.Labels is not { } classes
                || folds.All(fold => fold.Train.DistinctBy(row => classes[row]).Count() == _labels.Classes.Count);
        }
        catch (InputException)
        {
            return false;
        }
    }
}
