using SpdBench.Datasets.Numerics;
using SpdBench.Models.Networks.Autograd;
using static TorchSharp.torch;

namespace SpdBench.Models.Sleep.Network;

/// <summary>
/// Self-attention over [batch, tokens, width]. Both kinds weigh tokens by A_j = dropout(softmax(Q_j K_jᵀ / √k)).
/// </summary>
internal abstract class Attention(WeightStore weights, string name, RandomState random, EncoderSizes sizes)
{
    private readonly Affine _query = Projection(weights, $"{name}.query", random, sizes.Width);
    private readonly Affine _key = Projection(weights, $"{name}.key", random, sizes.Width);

    public static Attention Of(WeightStore weights, string name, RandomState random, EncoderSizes sizes) =>
        sizes.Attention == AttentionKind.Sp
        ? new StructurePreserving(weights, name, random, sizes)
        : new Classic(weights, name, random, sizes);

    public Tensor Apply(Tensor x, Dropout dropout)
    {
        // Scaling the queries is cheaper than scaling the scores. The scores are freed at once: the backward pass does
        // not need them.
        using var scores = matmul(
            ByHead(_query.Apply(x) / Math.Sqrt(sizes.Width / sizes.Heads)),
            ByHead(_key.Apply(x)).transpose(2, 3));
        return Combine(dropout.Apply(scores.softmax(-1)), x);
    }

    /// <param name="maps">[batch, heads, tokens, tokens].</param>
    protected abstract Tensor Combine(Tensor maps, Tensor x);

    /// <summary>Glorot's bound for the query, key and value matrices stacked.</summary>
    private static Affine Projection(WeightStore weights, string name, RandomState random, int width) =>
        Affine.Bounded(weights, name, random, width, width, Math.Sqrt(6.0 / (4 * width)));

    /// <summary>[batch, tokens, width] → [batch, heads, tokens, width / heads].</summary>
    private Tensor ByHead(Tensor x) => x.view(x.shape[0], x.shape[1], sizes.Heads, -1).transpose(1, 2);

    /// <summary>
    /// SP-MHA: (Σ w_j A_j) X. Each output is a linear combination of whole tokens, and so still the triangle of a symmetric
    /// matrix.
    /// </summary>
    private sealed class StructurePreserving(
        WeightStore weights,
        string name,
        RandomState random,
        EncoderSizes sizes) : Attention(weights, name, random, sizes)
    {
        private readonly Tensor _mix = weights.Uniform($"{name}.head_mix", random, 1 / Math.Sqrt(sizes.Heads), sizes.Heads);

        protected override Tensor Combine(Tensor maps, Tensor x)
        {
            var batch = x.shape[0];
            var tokens = x.shape[1];
            return bmm(bmm(_mix.expand(batch, 1, -1), maps.flatten(2)).view(batch, tokens, tokens), x);
        }
    }

    private sealed class Classic(
        WeightStore weights,
        string name,
        RandomState random,
        EncoderSizes sizes) : Attention(weights, name, random, sizes)
    {
        private readonly Affine _value = Projection(weights, $"{name}.value", random, sizes.Width);
        private readonly Affine _output = Affine.Bounded(
            weights,
            $"{name}.output",
            random,
            sizes.Width,
            sizes.Width,
            1 / Math.Sqrt(sizes.Width));

        protected override Tensor Combine(Tensor maps, Tensor x) =>
            _output.Apply(matmul(maps, ByHead(_value.Apply(x))).transpose(1, 2).flatten(2));
    }
}
