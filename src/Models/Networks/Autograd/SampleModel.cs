using System.Runtime.InteropServices;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Networks.Optimizers;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Pipelines;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>What a network needs to know of its training set, in order to take other samples like it.</summary>
internal sealed record SampleEncoding(DataShape Shape, SampleLabels Labels, InputScaler Scaler)
{
    public DomainIndex Domains { get; } = new(Labels);

    /// <summary>Null for classification.</summary>
    public TargetScale? Targets { get; } = Labels.Task == TaskKind.Regression ? TargetScale.Of(Labels.Targets!) : null;

    public int Outputs => Math.Max(1, Labels.Classes.Count);
}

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
    private readonly Forward _forward;
    private readonly Dictionary<SampleSet, Func<int[], Minibatch>> _evaluated = [];

    /// <param name="build">Makes the weights, and gives the forward pass.</param>
    public SampleModel(
        string step, SampleEncoding encoding, Batching batching, Func<WeightStore, Forward> build, FitContext context)
        : base(step, batching.Single ? ScalarType.Float32 : ScalarType.Float64, context)
    {
        _encoding = encoding;
        _forward = build(Weights);
        IsDivisible = batching.IsDivisible;
        var fitting = Weights.Device.MicroBatch(batching.BatchSize, batching.ExampleBytes, batching.HostBytes);
        MicroBatches = new(Math.Min(batching.MicroBatch ?? fitting, batching.BatchSize), Weights.Device, context);
    }

    public override MicroBatches MicroBatches { get; }

    public override bool IsDivisible { get; }

    public override Tensor Apply(Tensor inputs, Pass pass) => _forward(inputs, pass);

    /// <param name="weights">For each sample, with mean 1; or null.</param>
    public TorchLearner Learner(SampleSet train, Optimizer optimizer, double[]? weights = null, double smoothing = 0)
    {
        if (_encoding.Targets is { } scale)
        {
            var targets = Array.ConvertAll(train.Labels.Targets!, scale.Standardize);
            return new(this, Batches(train, targets, weights), new SquaredError(), optimizer);
        }

        var labels = Array.ConvertAll(train.Labels.Labels!, label => (double)label);
        return new(this, Batches(train, labels, weights), new CrossEntropy(smoothing), optimizer);
    }

    /// <summary>Samples that are evaluated again, as validation samples are, are uploaded once.</summary>
    public NetworkOutputs Evaluate(SampleSet samples)
    {
        if (!_evaluated.TryGetValue(samples, out var fetch))
        {
            fetch = Batches(samples, truths: null, weights: null);
            _evaluated.Add(samples, fetch);
        }

        Tensor Part(int start, int count)
        {
            var (inputs, facts) = fetch([.. Enumerable.Range(start, count)]);
            return Apply(inputs, Pass(masks: null, facts.Domains));
        }

        var scores = samples.Count == 0 ? [] : Evaluate(() => MicroBatches.Join(samples.Count, MicroBatches.Size, Part));
        return new(new DenseMatrix(samples.Count, _encoding.Outputs, scores), _encoding.Targets);
    }

    private Func<int[], Minibatch> Batches(SampleSet samples, double[]? truths, double[]? weights)
    {
        var scaler = _encoding.Scaler;
        RowWriter write = Weights.Type == ScalarType.Float32
            ? (row, values) => scaler.Apply(samples[row], MemoryMarshal.Cast<byte, float>(values))
            : (row, values) => scaler.Apply(samples[row], MemoryMarshal.Cast<byte, double>(values));
        var table = Table(samples.Count, [.. samples.Shape.Dims.Select(length => (long)length)], Weights.Type, write);
        var facts = ExampleFacts.Of(Weights, samples.Labels, _encoding.Domains, truths, weights);
        return rows =>
        {
            var selection = new RowSelection(Weights.Device, rows);
            return new(table.Take(selection), facts.Take(selection));
        };
    }
}
