using SpdBench.Geometry;
using SpdBench.Models.Networks.Torch;
using TorchSharp;

namespace SpdBench.Benchmarks.Networks;

/// <summary>A batch of 30 with eigenvectors, from and to ordinary row-major memory, beside libtorch's <c>eigh</c>.</summary>
internal static class Eigendecomposition
{
    private const int Count = 30;

    public static void Print()
    {
        TorchRuntime.Open("cpu");
        Markdown.Table(
            $"Eigendecomposition: µs a matrix, beside libtorch {TorchRuntime.Probe().Version}",
            "n",
            "ours",
            "libtorch",
            "ratio");
        foreach (var n in new[] { 12, 16, 20, 30, 33, 50, 100, 200, 400 })
        {
            double[] matrices = Shape.Wishart(Count, n), values = new double[Count * n], vectors = new double[matrices.Length];
            using var tensor = torch.tensor(matrices, [Count, n, n]);
            var (ours, theirs) = Timing.InTurn(() => Eigen.DecomposeBatch(matrices, n, values, vectors), () =>
            {
                using var scope = torch.NewDisposeScope();
                torch.linalg.eigh(tensor, 'L');
            });
            Markdown.Row($"{n}", $"{1e6 * ours / Count:0.00}", $"{1e6 * theirs / Count:0.0}", Markdown.Ratio([theirs], [ours]));
        }
    }
}
