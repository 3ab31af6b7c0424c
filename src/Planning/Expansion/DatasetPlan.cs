using SpdBench.Datasets.Splits;
using SpdBench.Datasets.Stored;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sleep;
using SpdBench.Planning.Documents;
using SpdBench.Sweeps;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Planning.Expansion;

/// <param name="Model">The identity of its data and model.</param>
internal sealed record ConfigJob(OutlineConfig Config, PlannedJob Job, string Model);

/// <summary>A data set of a sweep, with its metrics, its protocol and its configurations checked against it.</summary>
internal sealed class DatasetPlan
{
    private readonly DatasetEntry _entry;
    private readonly StoredDataset _stored;
    private readonly DatasetInfo _info;
    private readonly Protocol _protocol;

    public DatasetPlan(DatasetEntry entry, StoredDataset stored, long firstSeed, ConfigExpansion configs)
    {
        (_entry, _stored, _info) = (entry, stored, DatasetFile.ReadInfo(stored.Path));
        _protocol = entry.Protocol ?? new Protocol { Kind = _info.Labels.Splits is null ? ProtocolKind.Kfold : ProtocolKind.Given };
        if (_protocol.File is not null)
        {
            throw entry.ProtocolNode!.Error("the protocol names a file, which a server never opens. Submit the sweep with the spdbench command, or write the folds under 'sets'.");
        }

        var classes = _info.Labels.Classes;
        Metrics = entry.Metrics.Count == 0 ? [Metric.Default(classes)] : [.. entry.Metrics.Select(name => Metric.Check(name.AsText("a metric"), classes, name.Place)).Distinct()];
        FirstFolds = Split(firstSeed);

        var protocol = ParameterSet.ToJson(_protocol);
        Jobs = [.. configs.For(entry, _info, protocol.ToJsonString().Length).Select(config =>
        {
            var job = new JobSpec(stored.Hash, protocol, config.Pipeline, config.Tune, config.Tune is null ? null : Metrics[0]);
            return new ConfigJob(config, PlannedJob.Of(job), Identity.OfModel(job));
        })];
        if (Stagers().MaxBy(step => step.ScoredBorder) is { } strictest)
        {
            AtProtocol(() => NightSplit.Checked(strictest, _info.Labels, FirstFolds));
        }
    }

    public string Name => _entry.Name;

    public IReadOnlyList<string> Metrics { get; }

    /// <summary>Every seed gives as many folds, of the same sizes.</summary>
    public IReadOnlyList<Fold> FirstFolds { get; }

    public IReadOnlyList<ConfigJob> Jobs { get; }

    public IReadOnlyList<Fold> Split(long seed) => AtProtocol(() => _protocol.Split(_info.Labels, (uint)seed));

    public OutlineDataset Outline() => new()
    {
        Name = Name,
        Hash = _stored.Hash,
        Samples = _info.Labels.Count,
        Classes = _info.Labels.Classes,
        Subjects = _stored.Summary.Subjects,
        Generated = _info.Generated,
        Protocol = ParameterSet.ToJson(_protocol),
        Metrics = Metrics,
        Configs = [.. Jobs.Select(job => job.Config)],
        Warnings = _info.LeakWarning(FirstFolds) is { } leak ? [.. _stored.Warnings, leak] : _stored.Warnings,
    };

    private IEnumerable<SpdTransNet> Stagers() => Jobs.Select(job => job.Config.Pipeline[^1])
        .Where(step => step.Name == StepInfo.Of(typeof(SpdTransNet)).Name)
        .Select(step => ParameterSet.Bind<SpdTransNet>(Node.FromJson(step.Parameters), step.Name));

    private IReadOnlyList<Fold> AtProtocol(Func<IReadOnlyList<Fold>> folds)
    {
        try
        {
            return folds();
        }
        catch (InputException error)
        {
            throw new InputException($"{Name}: {error.Problem}", (_entry.ProtocolNode ?? _entry.Node).Place, error);
        }
    }
}
