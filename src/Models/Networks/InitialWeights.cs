using SpdBench.Datasets.Numerics;
using SpdBench.Geometry;

namespace SpdBench.Models.Networks;

/// <summary>The weights that a network starts from. They are drawn on the CPU, so every path and device starts alike.</summary>
/// <param name="Bases">For each stage, an orthogonal matrix whose leading columns are W.</param>
/// <param name="Linear">[classes, n²].</param>
internal sealed record InitialWeights(IReadOnlyList<double[]> Bases, double[] Linear, double[] Biases)
{
    public static InitialWeights Draw(RandomState random, IReadOnlyList<int> dims, int classes, OptimizerKind optimizer)
    {
        var (features, bound) = (dims[^1] * dims[^1], 1.0 / dims[^1]);
        return new([.. dims.SkipLast(1).Select(n => Basis(random, n, optimizer))], Uniform(random, classes * features, -bound, bound), Uniform(random, classes, -bound, bound));
    }

    private static double[] Uniform(RandomState random, int count, double low, double high) => [.. Enumerable.Range(0, count).Select(_ => random.Uniform(low, high))];

    /// <summary>The eigenvectors of VVᵀ as columns, leading ones first. LieBN's authors draw V uniform on [0, 1]; a normal V gives a uniformly random frame.</summary>
    private static double[] Basis(RandomState random, int n, OptimizerKind optimizer)
    {
        double[] v = optimizer == OptimizerKind.Adam ? random.Normal(n * n) : Uniform(random, n * n, 0, 1), rows = new double[n * n];
        Matrix.Gram(v, rows, n, n, scale: -1);
        Eigen.Decompose(rows, n, new double[n], rows);
        Matrix.Transpose(rows, v, n, n);
        return v;
    }
}
