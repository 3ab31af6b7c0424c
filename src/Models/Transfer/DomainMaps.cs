using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Inputs;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Saving;

namespace SpdBench.Models.Transfer;

/// <summary>A step that measures each domain on its own samples, with <see cref="DomainMaps"/>.</summary>
internal interface IMeasuresDomains
{
    TransferDomain By { get; }

    /// <summary>What its map needs to know of one domain.</summary>
    DenseMatrix[] Measure(DomainName name, SampleSet samples, Action<string> warn);

    SampleMap MapOf(DenseMatrix[] measures, DataShape shape);
}

/// <summary>
/// A map for each domain, estimated without labels: from its training samples if it has any, else from its validation
/// samples, else from the samples that are being transformed.
/// </summary>
internal sealed class DomainMaps
{
    private readonly Step _step;
    private readonly DataShape _shape;
    private readonly Action<string> _warn;
    private readonly Dictionary<DomainName, DenseMatrix[]> _known;

    /// <param name="step">It measures domains.</param>
    public DomainMaps(Step step, SampleSet train, FitContext context)
        : this(step, train.Shape, [], context.Warn)
    {
        SampleSet[] sets = context.Validation is { } validation ? [train, validation] : [train];
        foreach (var samples in sets)
        {
            var domains = step.Domains(Measurer.By, step.Accept(samples).Labels);
            foreach (var rows in domains.Where(rows => !_known.ContainsKey(rows.Key)))
            {
                context.Cancellation.ThrowIfCancellationRequested();
                _known[rows.Key] = Estimate(rows.Key, samples.Select([.. rows]));
            }
        }
    }

    private DomainMaps(Step step, DataShape shape, Dictionary<DomainName, DenseMatrix[]> known, Action<string> warn)
    {
        _step = step;
        _shape = shape;
        _known = known;
        _warn = warn;
    }

    private IMeasuresDomains Measurer => (IMeasuresDomains)_step;

    public static DomainMaps Keep(StepState state, DomainMaps? fitted, Step step)
    {
        var shape = state.Keep("shape", fitted?._shape);
        var known = state.Keep("domains", fitted?._known.Select(domain => new Saved(domain.Key, domain.Value)).ToArray());
        return fitted
            ?? new(step, shape, known.ToDictionary(domain => domain.Name, domain => domain.Measures), state.Context.Warn);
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
        Measurer.By,
        _step.Accept(samples, _shape),
        (name, own) => Measurer.MapOf(_known.GetValueOrDefault(name) ?? Estimate(name, own), _shape));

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

    private DenseMatrix[] Estimate(DomainName name, SampleSet samples)
    {
        RequireSeveral(_step, Measurer.By, name, samples.Count);
        return samples.Labels.Weights?.Sum() is 0
            ? throw new InputException($"every sample of {name} has weight 0, so {_step.Name()} has no mean for it.")
            : Measurer.Measure(name, samples, _warn);
    }

    private sealed record Saved(DomainName Name, DenseMatrix[] Measures);
}
