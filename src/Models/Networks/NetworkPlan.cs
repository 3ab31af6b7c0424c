using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Building;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sleep;

namespace SpdBench.Models.Networks;

/// <summary>
/// A <c>network</c> step that has been checked against its data. Making one does not load libtorch; <see cref="Open"/> does.
/// </summary>
internal sealed class NetworkPlan
{
    /// <summary>In one layer's output for the samples that go through it together.</summary>
    public const int MaxBatchValues = 1 << 27;

    /// <summary>A layer keeps about three tensors of its output's size for the backward pass.</summary>
    private const double BytesPerValue = 3 * sizeof(double);

    /// <summary>
    /// What the samples that go through a CPU together may keep. It is fixed, so that every machine rounds alike.
    /// </summary>
    private const double HostBytes = 1e9;

    private readonly LayeredNetwork _step;
    private readonly DataShape _data;
    private readonly LayerShape _input;
    private readonly NetworkBuilder _checked;

    /// <exception cref="InputException">The layers do not suit the data, or are past a limit.</exception>
    public NetworkPlan(LayeredNetwork step, DataShape input, SampleLabels labels)
    {
        NetworkCheck.Task(step, labels);
        _step = step;
        _data = input;
        _input = LayerShape.Of(input, step.Precision == Precision.Single);
        _checked = Builder(labels, materials: null);
        _checked.Network(step.Layers, _input);
        WeightLimit.Check(LayeredNetwork.StepName, Layers.Sum(layer => layer.Weights));
        CheckBatch(Math.Min(step.BatchSize, labels.Count));

        var decomposes = Layers.Any(layer => layer.Output.Kind is LayerKind.Matrices or LayerKind.Symmetric);
        Workload = new(_checked.Work, (double)labels.Count * step.Epochs, decomposes);
    }

    public LayerShape Input => _input;

    public IReadOnlyList<LayerSummary> Layers => _checked.Layers;

    public IReadOnlyList<string> Warnings => _checked.Warnings;

    public Workload Workload { get; }

    /// <summary>The network on the context's device, with newly drawn weights.</summary>
    /// <param name="name">The step's name, for messages.</param>
    public SampleModel Open(string name, SampleEncoding encoding, RandomState random, FitContext context)
    {
        var exampleBytes = BytesPerValue * (_input.Size + _checked.Kept);
        var batching = new Batching(_step.BatchSize, _input.Single, exampleBytes)
        {
            MicroBatch = _step.MicroBatch,
            IsDivisible = _checked.BatchStatistics is null,
            HostBytes = HostBytes,
        };
        return new(
            name,
            encoding,
            batching,
            store => Builder(encoding.Labels, new(store, random)).Network(_step.Layers, _input),
            context);
    }

    private NetworkBuilder Builder(SampleLabels labels, Materials? materials) => new(
        Math.Max(1, labels.Classes.Count),
        new DomainIndex(labels),
        _step.Optimizer is NetworkOptimizer.RiemannianAdam or NetworkOptimizer.RiemannianSgd,
        materials)
    {
        Retracts = _step.Optimizer == NetworkOptimizer.RetractedAdam,
        Data = _data,
    };

    private void CheckBatch(int batchSize)
    {
        if (_checked.BatchStatistics is var (layer, values))
        {
            if (_step.MicroBatch < _step.BatchSize)
            {
                throw new InputException(
                    $"{layer} takes statistics of a whole batch, so micro_batch would change the result. Leave it out.");
            }

            if (_step.BatchSize * values < 2)
            {
                throw new InputException(
                    $"batch_size must be at least 2 with {layer}: centring one value on itself leaves nothing of it.");
            }
        }

        var together = _checked.BatchStatistics is null ? Math.Min(batchSize, _step.MicroBatch ?? 1) : batchSize;
        var held = together * Math.Max(_input.Size, Layers.Max(summary => summary.Output.Size));
        if (held > MaxBatchValues)
        {
            throw new InputException(
                $"a batch would hold {held:N0} values in one layer; the limit is {MaxBatchValues:N0}. Lower batch_size.");
        }
    }
}
