using System.Numerics.Tensors;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Signals;

internal static class SpatialPatterns
{
    /// <summary>
    /// Cw/(wᵀCw) for each filter w: the column of the inverse that belongs to it, when the filters diagonalise C.
    /// </summary>
    public static DenseMatrix Of(DenseMatrix filters, DenseMatrix covariance)
    {
        var spread = filters * covariance;
        return spread.ScaleRows(
            [.. Enumerable.Range(0, filters.Rows).Select(row => 1 / TensorPrimitives.Dot(spread.Row(row), filters.Row(row)))]);
    }
}
