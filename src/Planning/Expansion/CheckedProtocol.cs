using SpdBench.Datasets.Leaks;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;
using SpdBench.Planning.Documents;
using SpdBench.Sweeps;

namespace SpdBench.Planning.Expansion;

/// <summary>A data set's protocol, given or chosen, with all that its folds should make a reader doubt.</summary>
internal sealed class CheckedProtocol
{
    private const int MaxSkippedNamed = 5;
    private const int MaxSeedsChecked = 100;
    private const int MaxSeedsCounted = 10;

    public CheckedProtocol(DatasetEntry entry, SampleSet samples, RelatedSamples related, SweepSettings settings)
    {
        var cutsNights = settings.Permutations > 0
            || entry.Protocol is { Calibration.Count: > 0 } or { TrainSize.Count: > 0 };
        if (cutsNights && samples.Shape.Kind == DataKind.SleepEpochs)
        {
            throw new InputException(
                "'calibration', 'train_size' and 'permutations' pick single samples, and sleep is "
                + "staged in whole nights.");
        }

        var seeds = settings.Seeds.Values;
        var audit = new SplitAudit(samples, related, cutFromRecordings: entry.Spec is not { Every: null, Events: null });
        (Bound, var avoided) = entry.Protocol is { } given ? (audit.Bind(given), []) : audit.Choose(seeds);
        var splitting = Bound.Split(samples.Labels, (uint)seeds[0]);
        FirstFolds = splitting.Folds;
        NeighboursRelated = related.Gap() > 0;
        IEnumerable<Fold> CrossValidation(int maxSeeds) => seeds.Order()
            .Take(Bound.Protocol.DependsOnSeed ? maxSeeds : 1)
            .SelectMany(seed => Bound.Split(samples.Labels, (uint)seed).Folds)
            .Where(fold => !fold.HeldOut);
        NarrowTargets = samples.Labels.Targets is { } targets
            && CrossValidation(MaxSeedsChecked).Any(fold => FoldVariety.IsNarrow(fold, targets));
        Overlap = new(samples.Labels, CrossValidation(MaxSeedsCounted));
        HeldOutOverlap =
            FirstFolds.FirstOrDefault(fold => fold.HeldOut) is { } held ? new(samples.Labels, [held]) : null;

        if (settings.Permutations > 0)
        {
            var shuffle = audit.ShuffleFor(Bound.Protocol);
            Shuffles = new(new(settings.Permutations, shuffle.Describe()), shuffle, samples.Labels, Bound);
        }

        Check Checked(string code, string message) => new(code, entry.Name, null, message);
        Checks =
        [
            .. audit.LeaksOf(Bound, seeds).Select(leak => Checked(leak.Code, $"{leak.Cause}. {leak.Cure}")),
            .. avoided.Take(1).Select(leak => Checked(Check.ProtocolChosen, Chosen(leak))),
            .. splitting.Skipped.Take(1).Select(_ => Checked(Check.SkippedSubjects, Skipped(splitting.Skipped))),
        ];
    }

    public BoundProtocol Bound { get; }

    /// <summary>Of the first seed.</summary>
    public IReadOnlyList<Fold> FirstFolds { get; }

    public IReadOnlyList<Check> Checks { get; }

    /// <summary>Null unless the sweep asks for a permutation test.</summary>
    public ShuffledRuns? Shuffles { get; }

    public SubjectOverlap Overlap { get; }

    /// <summary>Null unless subjects are held out.</summary>
    public SubjectOverlap? HeldOutOverlap { get; }

    /// <inheritdoc cref="OutlineDataset.NeighboursRelated"/>
    public bool NeighboursRelated { get; }

    /// <inheritdoc cref="OutlineDataset.NarrowTargets"/>
    public bool NarrowTargets { get; }

    private string Chosen(Leak avoided) =>
        $"no protocol is given, so {YamlText.Inline(DataKeys.Brief(ParameterSet.ToJson(Bound.Protocol)))} was chosen. With five shuffled folds, {avoided.Cause}.";

    private static string Skipped(IReadOnlyList<string> causes)
    {
        var more = causes.Count > MaxSkippedNamed ? $"; and {causes.Count - MaxSkippedNamed} more" : "";
        return $"{causes.Count} skipped, so the scores are only of the rest: {string.Join("; ", causes.Take(MaxSkippedNamed))}{more}.";
    }
}
