namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// The affine map from all n² entries of a symmetric matrix to logits, one matrix of [classes, samples]. Entries (i, j)
/// and (j, i) are equal and get equal updates, so only the weights' symmetric part acts or moves. Holding just its
/// lower triangle halves the work and changes no result.
/// </summary>
internal sealed class LinearHead(BatchPool pool, int n, TunedParameter weights, TunedParameter biases) : TunedLayer
{
    private readonly Batch _multiplicities = pool.Keep(n, n, (i, j) => i == j ? 1 : 2);
    private readonly HostValues _ones = new();
    private Batch _features = null!;
    private Batch _spread = null!;

    /// <summary>The packed symmetric parts of weights given as [classes, n²].</summary>
    public static double[] Fold(double[] weights, int n) =>
        [.. from matrix in weights.Chunk(n * n)
            from i in Enumerable.Range(0, n)
            from j in Enumerable.Range(0, i + 1)
            select 0.5 * (matrix[(i * n) + j] + matrix[(j * n) + i])];

    public override Batch Forward(Batch x, bool training)
    {
        _ones.Resize(x.Count).Fill(1);
        _spread = pool.Copy(_ones.Span, 1, 1, x.Count);
        _features = x.Pack();
        using Batch counted = x.Entrywise(_multiplicities), rows = counted.Pack(), columns = rows.Transpose();
        return (weights.Value * columns) + (biases.Value * _spread);
    }

    public override Batch Backward(Batch gradient)
    {
        weights.Gradient = gradient * _features;
        biases.Gradient = gradient * _spread.Transpose();
        using var packed = gradient.TransposeTimes(weights.Value);
        return packed.Unpack(n);
    }
}
