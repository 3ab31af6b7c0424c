using System.Runtime.InteropServices;
using SpdBench.Models.Networks.Dense;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Pipelines;
using SpdBench.Models.Sleep.Network;
using TorchSharp;
using static TorchSharp.torch;

namespace SpdBench.Models.Sleep;

/// <summary>The network of an <c>spdtransnet</c> step on its device, for as long as it trains or predicts.</summary>
internal sealed class StagingModel : IDisposable
{
    // What the backward pass may keep for one part of a batch. A CPU is fastest when that stays in its caches.
    private const double CpuBytes = 32e6;
    private const double CudaBytes = 4e9;

    private readonly CancellationToken _cancellation;

    public StagingModel(SpdTransNet step, NetworkSizes sizes, FitContext context)
    {
        Weights = new WeightStore(TorchRuntime.Open(context.Device), step.Precision == Precision.Double ? float64 : float32);
        Network = new StagingNetwork(Weights, Streams.Random(context.Seed, Purpose.Weights), sizes);
        var fitting = (Weights.Device.type == DeviceType.CPU ? CpuBytes : CudaBytes) / (sizes.WindowActivations * Weights.Type.ElementSize());
        (MicroBatch, _cancellation) = (step.MicroBatch ?? (int)Math.Clamp(fitting, 1, step.BatchSize), context.Cancellation);
    }

    public WeightStore Weights { get; }

    public StagingNetwork Network { get; }

    /// <summary>How many windows go through the network at a time.</summary>
    public int MicroBatch { get; }

    /// <summary>How many epochs <see cref="Evaluate"/> has sent through the intra-epoch encoder.</summary>
    public int EncodedEpochs { get; private set; }

    private NetworkSizes Sizes => Network.Sizes;

    /// <summary>The window around each target: [targets, L, epoch tokens, token size].</summary>
    public Tensor Windows(NightSet nights, Target[] targets) =>
        Gather(targets.Length, Sizes.Length, index => nights[targets[index].Night].Epochs(targets[index].Epoch - (Sizes.Length / 2), Sizes.Length));

    /// <summary>With dropout off, an epoch's features are the same in every window, so each epoch is encoded once.</summary>
    /// <param name="targets">Consecutive within each night.</param>
    public LogProbabilities Evaluate(NightSet nights, Target[] targets)
    {
        using var frozen = no_grad();
        var outputs = new LogProbabilities(Sizes.Classes);
        foreach (var night in targets.GroupBy(target => target.Night))
        {
            using var scope = NewDisposeScope();
            var (first, epochs) = (night.First().Epoch - (Sizes.Length / 2), night.Count() + Sizes.Length - 1);
            var features = empty([epochs, Sizes.FeatureTokens, Sizes.Intra.Width], Weights.Type, Weights.Device);
            InChunks(epochs, MicroBatch * Sizes.Length, (start, count) =>
            {
                features.narrow(0, start, count).copy_(Network.Encode(Gather(1, count, _ => nights[night.Key].Epochs(first + start, count))[0], Dropout.Off));
                EncodedEpochs += count;
            });

            // [windows, L·t, d], overlapping in memory.
            var windows = features.flatten(0, 1).unfold(0, Sizes.Length * Sizes.FeatureTokens, Sizes.FeatureTokens).transpose(1, 2);
            InChunks(night.Count(), MicroBatch * Sizes.Length, (start, count) => outputs.Add(Network.Classify(Network.Relate(windows.narrow(0, start, count), Dropout.Off), Dropout.Off)));
        }

        return outputs;
    }

    /// <summary>Calls <paramref name="process"/> with the start and the length of each chunk, and frees the tensors that it makes.</summary>
    public void InChunks(int count, int chunk, Action<int, int> process)
    {
        for (var start = 0; start < count; start += chunk)
        {
            _cancellation.ThrowIfCancellationRequested();
            using var scope = NewDisposeScope();
            process(start, Math.Min(chunk, count - start));
        }
    }

    public void Dispose() => Weights.Dispose();

    private Tensor Gather(int count, int epochs, Func<int, ReadOnlySpan<float>> tokens)
    {
        var gathered = empty([count, epochs, Sizes.EpochTokens, Sizes.TokenSize], float32);
        var values = MemoryMarshal.Cast<byte, float>(gathered.bytes);
        for (var index = 0; index < count; index++)
        {
            tokens(index).CopyTo(values[(index * (values.Length / count))..]);
        }

        return gathered.to(Weights.Type, Weights.Device);
    }
}
