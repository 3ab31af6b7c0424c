using System.Runtime.InteropServices;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Networks.Optimizers;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Pipelines;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>How a network takes its batches.</summary>
/// <param name="Single">Whether it takes its input in single precision.</param>
/// <param name="ExampleBytes">About what the backward pass keeps for one example.</param>
internal sealed record Batching(int BatchSize, bool Single, double ExampleBytes)
{
    /// <summary>Null to follow the device's memory.</summary>
    public int? MicroBatch { get; init; }

    /// <inheritdoc cref="TorchModel.IsDivisible"/>
    public bool IsDivisible { get; init; } = true;

    /// <summary>What the examples that go through a CPU together may take.</summary>
    public double HostBytes { get; init; } = double.PositiveInfinity;
}

/// <summary>A network whose examples are single samples.</summary>
internal sealed class SampleModel : TorchModel
{
    private readonly SampleEncoding _encoding;
    private readonly IReadOnlyList<Stage> _stages;
    private readonly Dictionary<SampleSet, Examples> _evaluated = [];

    /// <param name="build">Makes the weights, and gives the forward pass.</param>
    public SampleModel(
        string step,
        SampleEncoding encoding,
        Batching batching,
        Func<WeightStore, IReadOnlyList<Stage>> build,
        FitContext context)
        : base(step, batching.Single ? ScalarType.Float32 : ScalarType.Float64, context)
    {
        _encoding = encoding;
        _stages = build(Weights);
        IsDivisible = batching.IsDivisible;
        var fitting = Weights.Device.MicroBatch(batching.BatchSize, batching.ExampleBytes, batching.HostBytes);
        MicroBatches = new(Math.Min(batching.MicroBatch ?? fitting, batching.BatchSize), Weights.Device, context);
    }

    public override MicroBatches MicroBatches { get; }

    public override bool IsDivisible { get; }

    public override Tensor Apply(Tensor inputs, Pass pass) =>
        _stages.Aggregate(inputs, (current, stage) => stage.Forward(current, pass));

    /// <param name="weights">For each sample, with mean 1; or null.</param>
    public TorchLearner Learner(SampleSet train, Optimizer optimizer, double[]? weights = null, double smoothing = 0)
    {
        if (_encoding.Targets is { } scale)
        {
            var targets = Array.ConvertAll(train.Labels.Targets!, scale.Standardize);
            return new(this, Upload(train, targets, weights).Take, new SquaredError(), optimizer);
        }

        var labels = Array.ConvertAll(train.Labels.Labels!, label => (double)label);
        return new(this, Upload(train, labels, weights).Take, new CrossEntropy(smoothing), optimizer);
    }

    /// <summary>Samples that are evaluated again, as validation samples are, are uploaded once.</summary>
    public NetworkOutputs Evaluate(SampleSet samples) => Evaluate(samples, refits: false);

    /// <summary>Lets the layers that take whole sets measure the training set with the final weights.</summary>
    /// <returns>Its outputs; null if there is no such layer.</returns>
    public NetworkOutputs? Refit(SampleSet train) => _stages.Any(stage => stage.TakesWholeSet) ? Evaluate(train, refits: true) : null;

    private NetworkOutputs Evaluate(SampleSet samples, bool refits)
    {
        if (!_evaluated.TryGetValue(samples, out var examples))
        {
            examples = Upload(samples, truths: null, weights: null);
            _evaluated.Add(samples, examples);
        }

        // The first stage has no inputs but the samples.
        Tensor Through(Tensor? inputs, Stage stage) =>
            MicroBatches.Join(samples.Count, stage.TakesWholeSet ? samples.Count : MicroBatches.Size, (start, count) =>
            {
                var part = inputs is null
                    ? examples.Take([.. Enumerable.Range(start, count)])
                    : new Minibatch(inputs, examples.Facts).Slice(start, count);
                return stage.Forward(part.Inputs, Pass(masks: null, part.Facts.Domains, refits: refits));
            });

        var scores = samples.Count == 0 ? [] : Evaluate(() => _stages.Skip(1).Aggregate(Through(null, _stages[0]), Through));
        return new(new DenseMatrix(samples.Count, _encoding.Outputs, scores), _encoding.Targets);
    }

    private Examples Upload(SampleSet samples, double[]? truths, double[]? weights)
    {
        var scaler = _encoding.Scaler;
        RowWriter write = Weights.Type == ScalarType.Float32
            ? (row, values) => scaler.Apply(samples[row], MemoryMarshal.Cast<byte, float>(values))
            : (row, values) => scaler.Apply(samples[row], MemoryMarshal.Cast<byte, double>(values));
        var table = Table(samples.Count, [.. samples.Shape.Dims.Select(length => (long)length)], Weights.Type, write);
        return new(Weights.Device, table, ExampleFacts.Of(Weights, samples.Labels, _encoding.Domains, truths, weights));
    }

    private sealed record Examples(ComputeDevice Device, DeviceTable Table, ExampleFacts Facts)
    {
        public Minibatch Take(int[] rows)
        {
            var selection = new RowSelection(Device, rows);
            return new(Table.Take(selection), Facts.Take(selection));
        }
    }
}
