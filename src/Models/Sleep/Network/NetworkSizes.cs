using SpdBench.Inputs;
using SpdBench.Models.Networks.Autograd;

namespace SpdBench.Models.Sleep.Network;

/// <summary>The sizes of one SPDTransNet. Working them out does not load libtorch.</summary>
/// <param name="EpochTokens">Tokens in an epoch: bands × segments.</param>
/// <param name="TokenSize">Values in a token, before it is embedded.</param>
/// <param name="Length">L, the epochs in a window.</param>
/// <param name="FeatureTokens">t, the tokens that an epoch is pooled to.</param>
internal sealed record NetworkSizes(
    int EpochTokens,
    int TokenSize,
    int Length,
    int FeatureTokens,
    EncoderSizes Intra,
    EncoderSizes Inter,
    int HeadWidth,
    int Classes)
{
    public const double MaxWindowActivations = 4e9;

    public double Weights => EncoderSizes.Map(TokenSize, Intra.Width) + Intra.Weights + Inter.Weights
        + EncoderSizes.Map(FeatureTokens * Inter.Width, HeadWidth) + EncoderSizes.Map(HeadWidth, HeadWidth + Classes);

    /// <summary>About how many values the backward pass keeps for one window.</summary>
    public double WindowActivations => (Length * Intra.Activations(EpochTokens)) + Inter.Activations(Length * FeatureTokens);

    /// <summary>About how many multiply-adds the forward pass of one window takes.</summary>
    public double WindowWork => (Length * Intra.Work(EpochTokens)) + Inter.Work(Length * FeatureTokens);

    /// <exception cref="InputException">The network is too large.</exception>
    public void CheckLimits()
    {
        WeightLimit.Check("spdtransnet", Weights);
        if (WindowActivations > MaxWindowActivations)
        {
            throw new InputException(
                $"spdtransnet would hold about {WindowActivations:N0} values for each window; "
                + $"the limit is {MaxWindowActivations:N0}. Lower its length, feature_tokens, heads or layers.");
        }
    }
}

/// <param name="Width">d, the values in an embedded token.</param>
internal sealed record EncoderSizes(AttentionKind Attention, int Width, int Layers, int Heads, int FeedForward)
{
    public double Weights =>
        (2 * Square) + (Layers * (AttentionWeights + Map(Width, FeedForward) + Map(FeedForward, Width) + (4 * Width)));

    private double Square => Map(Width, Width);

    private double AttentionWeights => Attention == AttentionKind.Sp ? (2 * Square) + Heads : 4 * Square;

    /// <summary>The weights and biases of an affine map.</summary>
    public static double Map(int inputs, int outputs) => (inputs + 1.0) * outputs;

    public double Work(int tokens) => tokens * (Weights + (2.0 * Layers * tokens * Width));

    public double Activations(int tokens) =>
        tokens * ((4.0 * Width) + (Layers * ((3.0 * Heads * tokens) + (3.0 * FeedForward) + (12.0 * Width))));
}
