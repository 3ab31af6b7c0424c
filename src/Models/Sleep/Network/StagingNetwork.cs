using SpdBench.Datasets.Numerics;
using SpdBench.Models.Networks.Autograd;
using static TorchSharp.torch;

namespace SpdBench.Models.Sleep.Network;

/// <summary>
/// SPDTransNet (Seraphim, Lechervy, Yger, Brun and Etard, EUSIPCO 2024): an encoder within each epoch, an encoder across the
/// epochs of a window, and a head on the central epoch's tokens.
/// </summary>
internal sealed class StagingNetwork(WeightStore weights, RandomState random, NetworkSizes sizes)
{
    private readonly Affine _embed = Affine.Ordinary(weights, "embed", random, sizes.TokenSize, sizes.Intra.Width);
    private readonly Encoder _intra = new(weights, "intra", random, sizes.EpochTokens, sizes.Intra);
    private readonly Encoder _inter = new(weights, "inter", random, sizes.Length * sizes.FeatureTokens, sizes.Inter);
    private readonly Affine _hidden1 = Affine.Ordinary(
        weights,
        "head.hidden1",
        random,
        sizes.FeatureTokens * sizes.Inter.Width,
        sizes.HeadWidth);
    private readonly Affine _hidden2 = Affine.Ordinary(weights, "head.hidden2", random, sizes.HeadWidth, sizes.HeadWidth);
    private readonly Affine _output = Affine.Ordinary(weights, "head.output", random, sizes.HeadWidth, sizes.Classes);

    public WeightStore Weights { get; } = weights;

    public NetworkSizes Sizes { get; } = sizes;

    /// <summary>[windows, L, epoch tokens, token size] → logits [windows, classes].</summary>
    public Tensor Apply(Tensor windows, Dropout dropout)
    {
        var features = Encode(windows.flatten(0, 1), dropout).view(windows.shape[0], -1, Sizes.Inter.Width);
        return Classify(Relate(features, dropout), dropout);
    }

    /// <summary>[epochs, epoch tokens, token size] → [epochs, epoch tokens, d].</summary>
    public Tensor Embed(Tensor epochs) => _embed.Apply(epochs);

    /// <summary>[epochs, epoch tokens, token size] → [epochs, t, d], each epoch on its own.</summary>
    public Tensor Encode(Tensor epochs, Dropout dropout) =>
        _intra.Apply(Embed(epochs), dropout).view(epochs.shape[0], Sizes.FeatureTokens, -1, Sizes.Intra.Width).mean([2]);

    /// <summary>[windows, L·t, d] → the same.</summary>
    public Tensor Relate(Tensor features, Dropout dropout) => _inter.Apply(features, dropout);

    /// <summary>[windows, L·t, d] → logits [windows, classes].</summary>
    public Tensor Classify(Tensor related, Dropout dropout)
    {
        var central = related.narrow(1, Sizes.Length / 2 * Sizes.FeatureTokens, Sizes.FeatureTokens).flatten(1);
        var first = dropout.Apply(_hidden1.Apply(central).relu());
        var second = dropout.Apply(_hidden2.Apply(first).relu());
        return _output.Apply(second);
    }
}
