using System.Runtime.InteropServices;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Optimizers;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Networks.Training;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sleep.Network;
using static TorchSharp.torch;

namespace SpdBench.Models.Sleep;

/// <summary>
/// The network of an <c>spdtransnet</c> step on its device. An example is the window of epochs around a target.
/// </summary>
internal sealed class StagingModel : TorchModel
{
    /// <summary>
    /// What the backward pass may keep for one part of a batch. A CPU is fastest when that stays in its caches.
    /// </summary>
    private const double HostBytes = 32e6;
    private const double AdamEpsilon = 1e-7;

    private readonly SpdTransNet _step;
    private readonly Dictionary<NightSet, DeviceTable> _tokens = [];

    public StagingModel(SpdTransNet step, NetworkSizes sizes, FitContext context)
        : base(SpdTransNet.StepName, step.Precision == Precision.Double ? ScalarType.Float64 : ScalarType.Float32, context)
    {
        _step = step;
        Network = new StagingNetwork(Weights, Streams.Random(context.Seed, Purpose.Weights), sizes);
        var windowBytes = sizes.WindowActivations * (step.Precision == Precision.Double ? sizeof(double) : sizeof(float));
        MicroBatches = new(
            step.MicroBatch ?? Weights.Device.MicroBatch(step.BatchSize, windowBytes, HostBytes),
            Weights.Device,
            context);
    }

    public StagingNetwork Network { get; }

    public override MicroBatches MicroBatches { get; }

    /// <summary>How many epochs <see cref="Evaluate"/> has sent through the intra-epoch encoder.</summary>
    public int EncodedEpochs { get; private set; }

    private NetworkSizes Sizes => Network.Sizes;

    public override Tensor Apply(Tensor inputs, Pass pass) => Network.Apply(inputs, pass.Dropout(_step.Dropout));

    /// <param name="examples">The windows of a pass, by their central epochs.</param>
    public TorchLearner Learner(NightSet nights, Target[] examples)
    {
        var truth = nights.Truth(examples);
        var stages = Array.ConvertAll(truth.Labels!, stage => (double)stage);
        var facts = ExampleFacts.Of(Weights, truth, new DomainIndex(truth), stages, weights: null);
        Minibatch Fetch(int[] rows) =>
            new(Windows(nights, Array.ConvertAll(rows, row => examples[row])), facts.Take(new(Weights.Device, rows)));

        var optimizer = new Optimizer(Weights, new Adam(AmsGrad: false, AdamEpsilon), _step.WeightDecay);
        return new(this, Fetch, new CrossEntropy(_step.LabelSmoothing), optimizer);
    }

    /// <summary>The window around each target: [targets, L, epoch tokens, token size].</summary>
    public Tensor Windows(NightSet nights, Target[] targets)
    {
        var epochs = targets.SelectMany(target => Enumerable.Range(WindowStart(nights, target), Sizes.Length));
        return Epochs(nights, [.. epochs]).view(targets.Length, Sizes.Length, Sizes.EpochTokens, Sizes.TokenSize);
    }

    /// <param name="targets">Consecutive within each night.</param>
    public NetworkOutputs Evaluate(NightSet nights, Target[] targets)
    {
        var logits = targets
            .GroupBy(target => target.Night)
            .SelectMany(night => Evaluate(() => Logits(nights, WindowStart(nights, night.First()), night.Count())));
        return new(new DenseMatrix(targets.Length, Sizes.Classes, [.. logits]));
    }

    private int WindowStart(NightSet nights, Target target) => nights.Place(target) - (Sizes.Length / 2);

    /// <summary>With dropout off, an epoch's features are the same in every window, so each epoch is encoded once.</summary>
    private Tensor Logits(NightSet nights, int firstEpoch, int windows)
    {
        var partSize = MicroBatches.Size * Sizes.Length;
        var features = MicroBatches.Join(windows + Sizes.Length - 1, partSize, (start, count) =>
        {
            EncodedEpochs += count;
            return Network.Encode(Epochs(nights, [.. Enumerable.Range(firstEpoch + start, count)]), Dropout.Off);
        });

        // [windows, L·t, d], overlapping in memory.
        var tokens = features.flatten(0, 1).unfold(0, Sizes.Length * Sizes.FeatureTokens, Sizes.FeatureTokens).transpose(1, 2);
        return MicroBatches.Join(windows, partSize, (start, count) =>
            Network.Classify(Network.Relate(tokens.narrow(0, start, count), Dropout.Off), Dropout.Off));
    }

    /// <summary>[epochs, epoch tokens, token size].</summary>
    private Tensor Epochs(NightSet nights, int[] places)
    {
        if (!_tokens.TryGetValue(nights, out var table))
        {
            table = Table(nights.Epochs, [Sizes.EpochTokens, Sizes.TokenSize], ScalarType.Float32, (place, values) =>
                MemoryMarshal.AsBytes(nights.TokensAt(place)).CopyTo(values));
            _tokens.Add(nights, table);
        }

        return table.Take(new(Weights.Device, places)).to(Weights.Type);
    }
}
