using SpdBench.Datasets.Numerics;

namespace SpdBench.Models.Networks.Tuned;

/// <summary>
/// The weights that an SPDNet starts from, drawn in the order in which the layers of a <c>network</c> draw theirs.
/// </summary>
/// <param name="Bases">For each stage, an orthogonal matrix whose leading columns are W.</param>
/// <param name="Linear">[classes, n²].</param>
internal sealed record InitialWeights(IReadOnlyList<double[]> Bases, double[] Linear, double[] Biases)
{
    public static InitialWeights Draw(RandomState random, IReadOnlyList<int> dims, int classes, OptimizerKind optimizer)
    {
        var bound = 1.0 / dims[^1];
        return new(
            [.. dims.SkipLast(1).Select(n => InitialValues.Basis(random, n, normal: optimizer == OptimizerKind.Adam))],
            InitialValues.Uniform(random, classes * dims[^1] * dims[^1], bound),
            InitialValues.Uniform(random, classes, bound));
    }
}
