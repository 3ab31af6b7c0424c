using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Transfer;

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

    public SampleSet Apply(SampleSet samples) => _step.MapDomains(
        _by, _step.Accept(samples, _shape), (name, own) => _known.GetValueOrDefault(name) ?? Estimate(name, own));

    private SampleMap Estimate(DomainName name, SampleSet samples)
    {
        if (samples.Count < 2)
        {
            throw new InputException(
                $"{_step.Name()} has only one sample of {name}, and would leave nothing of it. "
                + $"It needs several of each {_by.Word()}; 'whitening' uses one mean for all.");
        }

        return samples.Labels.Weights?.Sum() is 0
            ? throw new InputException($"every sample of {name} has weight 0, so {_step.Name()} has no mean for it.")
            : _estimate(name, samples);
    }
}
