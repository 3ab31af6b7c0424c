using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>Hands matrices to the lane solver a bundle at a time, or to the row solver one by one. The vectors may be null.</summary>
internal readonly unsafe struct EigenKernel(double* matrices, int count, int n, double* values, double* vectors, bool inLanes) : IKernel
{
    /// <summary>Past this size a bundle outgrows the caches, and one matrix at a time is faster.</summary>
    private const int LargestInLanes = 256;

    public void Run<T>()
        where T : unmanaged, ILanes<T>
    {
        var step = inLanes && n <= LargestInLanes ? T.Count : 1;
        for (var first = 0; first < count; first += step)
        {
            double* source = matrices + (first * n * n), target = vectors is null ? null : vectors + (first * n * n);
            if (step == 1)
            {
                RowEigensolver<T>.Decompose(source, n, values + (first * n), target);
            }
            else
            {
                LaneEigensolver<T>.Decompose(source, Math.Min(step, count - first), n, values + (first * n), target);
            }
        }
    }
}
