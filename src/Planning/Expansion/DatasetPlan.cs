using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Riemannian;
using SpdBench.Models.Sleep;
using SpdBench.Models.Tuning;
using SpdBench.Planning.Documents;
using SpdBench.Planning.Searches;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Expansion;

/// <param name="Model">The identity of its data and model.</param>
internal sealed record ConfigJob(OutlineConfig Config, PlannedJob Job, string Model)
{
    public CheckedSearch? Search { get; init; }

    /// <summary>The inner cross-validations of its runs, if their metric may need them pooled.</summary>
    public IReadOnlyList<TuneSpec> PoolableFolds { get; init; } = [];
}

/// <summary>A data set of a sweep, with its metrics, its protocol and its configurations checked against it.</summary>
internal sealed class DatasetPlan
{
    private readonly DatasetEntry _entry;
    private readonly StoredDataset _stored;
    private readonly IReadOnlyList<string> _doubts;
    private readonly DatasetInfo _info;
    private readonly CheckedProtocol _protocol;
    private readonly long[] _marks;

    /// <param name="cacheFolder">Keeps what is found in the data's values.</param>
    public DatasetPlan(
        DatasetEntry entry,
        PlannedData planned,
        SweepSettings settings,
        ConfigExpansion configs,
        string cacheFolder,
        CancellationToken cancellation)
    {
        if (entry.Protocol?.File is not null)
        {
            throw entry.ProtocolNode!.Error(
                "the protocol names a file, which a server never opens. Submit the sweep with the spdbench command, or write the folds under 'sets'.");
        }

        var stored = planned.Stored;
        using var data = DatasetFile.Open(stored.Path);
        _entry = entry;
        _stored = stored;
        _doubts = planned.Doubts;
        _info = data.Info;
        var classes = _info.Labels.Classes;
        Metrics = entry.Metrics.Count == 0
            ? [ScoreMetric.Default(classes)]
            : [.. entry.Metrics.Select(name => ScoreMetric.Check(name.AsText("a metric"), classes, name.Place)).Distinct()];

        var related = RelatedSamplesCache.Find(cacheFolder, stored.Hash, data, cancellation);
        _marks = related.Marks;
        _protocol = AtProtocol(() => new CheckedProtocol(entry, data.Samples, related, settings));

        var protocol = ParameterSet.ToJson(Bound.Protocol);
        var protocolBytes = Json.Write(new { protocol, Bound.Together, Bound.TimeOrder }).Length;
        Jobs = [.. configs.For(entry, _info, protocolBytes, new(_info.Labels, FirstFolds)).Select(config =>
        {
            var job = new JobSpec(stored.Hash, protocol, config.Pipeline, config.Tune, config.Tune is null ? null : Metrics[0])
            {
                Together = Bound.Together,
                TimeOrder = Bound.TimeOrder,
            };
            return new ConfigJob(WithExposure(config, configs), PlannedJob.Of(job), Identity.OfModel(job))
            {
                Search = configs.Searches.GetValueOrDefault((entry.Name, config.Name)),
                PoolableFolds = PoolableFolds(config),
            };
        })];
        if (Stagers().MaxBy(step => step.ScoredBorder) is { } strictest)
        {
            AtProtocol(() => NightSplit.Checked(strictest, _info.Labels, FirstFolds));
        }
    }

    public string Name => _entry.Name;

    public IReadOnlyList<string> Metrics { get; }

    /// <summary>Every seed gives as many folds, of about the same sizes.</summary>
    public IReadOnlyList<Fold> FirstFolds => _protocol.FirstFolds;

    public IReadOnlyList<ConfigJob> Jobs { get; }

    /// <summary>Null unless the sweep asks for a permutation test.</summary>
    public ShuffledRuns? Shuffles => _protocol.Shuffles;

    private BoundProtocol Bound => _protocol.Bound;

    public IReadOnlyList<Fold> Split(long seed) => AtProtocol(() => Bound.Split(_info.Labels, (uint)seed).Folds);

    public IReadOnlyList<Fold> TrialFolds(Fold outer, SearchSettings search)
    {
        var folds = new TrialSplitter(Bound, _info.Labels, _info.Shape.Kind).Split(outer, search.Folds, search.Groups);
        var hasOneTarget = _info.Labels.Targets is { } targets
            && !folds.SelectMany(fold => fold.Test).DistinctBy(row => targets[row]).Skip(1).Any();
        return hasOneTarget && Metrics[0] == "r2"
            ? throw new InputException(
                "the search would score r2 on validation samples of only one target, where it means nothing. "
                + "Give it 'folds', or put mae first in 'metrics'.")
            : folds;
    }

    /// <summary>Whether a trial's score must be that of its inner folds' predictions together.</summary>
    public bool MustPool(IReadOnlyList<Fold> inner) =>
        ScoreMetric.NeedsVariedTruth(Metrics[0]) && FoldVariety.IsLacking(inner, _info.Labels);

    /// <param name="shuffled">The labels of a permutation test.</param>
    public PooledTuning TuningOf(Fold outer, SampleLabels? shuffled = null) =>
        new(_info.Shape.Kind, shuffled ?? _info.Labels, outer);

    public OutlineDataset Outline() => new()
    {
        Name = Name,
        Hash = _stored.Hash,
        Samples = _info.Labels.Count,
        Classes = _info.Labels.Classes,
        Subjects = _stored.Summary.Subjects,
        Generated = _info.Generated,
        Protocol = ParameterSet.ToJson(Bound.Protocol),
        Metrics = Metrics,
        Configs = [.. Jobs.Select(job => job.Config)],
        Warnings = _stored.Warnings,
        Shape = _info.Shape.Dims,
        TestSamples = _info.Labels.Splits is { } splits ? splits.AsSpan().Count(splits.Contains("test") ? "test" : "val") : null,
        Preparation = DataKeys.Preparation(_entry.Spec),
        Origin = DataKeys.Origin(_entry.Spec),
        SampleMarks = _marks,
        NeighboursRelated = _protocol.NeighboursRelated,
        NarrowTargets = _protocol.NarrowTargets,
        Checks = _doubts.Count == 0
            ? _protocol.Checks
            : [.. _protocol.Checks, new(Check.JoinedData, Name, null, string.Join(' ', _doubts))],
        Curve = _entry.Curve,
        Permutations = Shuffles?.Test,
    };

    /// <summary>Those of <c>tune</c>, and those by which <c>select_electrodes</c> may choose its count.</summary>
    private List<TuneSpec> PoolableFolds(OutlineConfig config)
    {
        if (config.Tune is null || !ScoreMetric.NeedsVariedTruth(Metrics[0]))
        {
            return [];
        }

        var tune = TuneSpec.Parse(Node.FromJson(config.Tune));
        var selects = config.Pipeline.Any(step => step.Name == StepInfo.Of(typeof(SelectElectrodes)).Name);
        return selects ? [tune, new TuneSpec()] : [tune];
    }

    private OutlineConfig WithExposure(OutlineConfig config, ConfigExpansion configs)
    {
        // ICA is fitted to each whole recording, test samples and all.
        var use = configs.TestSampleUses[(Name, config.Name)]
            | (_entry.Spec.Ica is null ? TestSampleUse.Never : TestSampleUse.Always);
        return config with { Saw = _protocol.Overlap.Of(use), SawOfHeldOut = _protocol.HeldOutOverlap?.Of(use) };
    }

    private IEnumerable<SpdTransNet> Stagers() => Jobs.Select(job => job.Config.Pipeline[^1])
        .Where(step => step.Name == StepInfo.Of(typeof(SpdTransNet)).Name)
        .Select(step => ParameterSet.Bind<SpdTransNet>(Node.FromJson(step.Parameters), step.Name));

    private T AtProtocol<T>(Func<T> split)
    {
        try
        {
            return split();
        }
        catch (InputException error)
        {
            throw new InputException($"{Name}: {error.Problem}", (_entry.ProtocolNode ?? _entry.Node).Place, error);
        }
    }
}
