using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>
/// Hands matrices to the solver that suits their size: a bundle at a time, or one by one. The vectors may be null.
/// </summary>
/// <param name="largestInLanes">
/// Null for the row solver alone. Its eigenvectors' signs are kept as released, since initial weights and spatial
/// filters take them.
/// </param>
internal readonly unsafe struct EigenKernel(
    double* matrices, int count, int n, double* values, double* vectors, int? largestInLanes)
    : IKernel
{
    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var blocked = vectors is not null && n > largestInLanes;
        var step = n <= largestInLanes ? T.Count : 1;
        for (var first = 0; first < count; first += step)
        {
            var source = matrices + (first * n * n);
            var target = vectors is null ? null : vectors + (first * n * n);
            if (step > 1)
            {
                LaneEigensolver<T>.Decompose(source, Math.Min(step, count - first), n, values + (first * n), target);
            }
            else if (!blocked || !BlockedEigensolver<T>.TryDecompose(source, n, values + (first * n), target))
            {
                RowEigensolver<T>.Decompose(source, n, values + (first * n), target);
            }
        }
    }
}
