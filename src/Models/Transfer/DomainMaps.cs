using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Transfer;

/// <summary>A step that measures each domain on its own samples, with <see cref="DomainMaps"/>.</summary>
internal interface IMeasuresDomains
{
    TransferDomain By { get; }
}

/// <summary>
/// A map for each domain, estimated without labels: from its training samples if it has any, else from its validation
/// samples, else from the samples that are being transformed.
/// </summary>
internal sealed class DomainMaps
{
    private readonly Step _step;
    private readonly TransferDomain _by;
    private readonly DataShape _shape;
    private readonly Func<DomainName, SampleSet, SampleMap> _estimate;
    private readonly Dictionary<DomainName, SampleMap> _known = [];

    /// <param name="estimate">Gives the map of one domain from its samples.</param>
    public DomainMaps(
        Step step,
        TransferDomain by,
        SampleSet train,
        FitContext context,
        Func<DomainName, SampleSet, SampleMap> estimate)
    {
        _step = step;
        _by = by;
        _shape = train.Shape;
        _estimate = estimate;
        SampleSet[] sets = context.Validation is { } validation ? [train, validation] : [train];
        foreach (var samples in sets)
        {
            var domains = step.Domains(by, step.Accept(samples).Labels);
            foreach (var rows in domains.Where(rows => !_known.ContainsKey(rows.Key)))
            {
                context.Cancellation.ThrowIfCancellationRequested();
                _known[rows.Key] = Estimate(rows.Key, samples.Select([.. rows]));
            }
        }
    }

    /// <summary>Refuses, from the labels alone, what fitting and transforming would.</summary>
    /// <param name="sets">The training, validation and test sets, in that order.</param>
    public static void Check(Step step, TransferDomain by, params IEnumerable<SampleLabels> sets)
    {
        foreach (var rows in sets.SelectMany(labels => step.Domains(by, labels)).DistinctBy(rows => rows.Key))
        {
            RequireSeveral(step, by, rows.Key, rows.Count());
        }
    }

    public SampleSet Apply(SampleSet samples) => _step.MapDomains(
        _by, _step.Accept(samples, _shape), (name, own) => _known.GetValueOrDefault(name) ?? Estimate(name, own));

    private static void RequireSeveral(Step step, TransferDomain by, DomainName name, int samples)
    {
        if (samples < 2)
        {
            throw new InputException(
                $"{step.Name()} has only one sample of {name} to measure, and would leave nothing of it. "
                + $"It needs several of each {by.Word()}, also after 'train_size' or 'calibration'; "
                + "'whitening' uses one mean for all.");
        }
    }

    private SampleMap Estimate(DomainName name, SampleSet samples)
    {
        RequireSeveral(_step, _by, name, samples.Count);
        return samples.Labels.Weights?.Sum() is 0
            ? throw new InputException($"every sample of {name} has weight 0, so {_step.Name()} has no mean for it.")
            : _estimate(name, samples);
    }
}
