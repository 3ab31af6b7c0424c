using System.Numerics.Tensors;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Signals;

/// <summary>Ledoit and Wolf's estimate of how far to shrink S = XᵀX/n, for centred X of [observations, variables].</summary>
internal static class LedoitWolf
{
    public static double Amount(DenseMatrix x) => Amount(x, Linear.LeastSquares.Gram(x).Norm() / x.Rows);

    /// <param name="norm">‖S‖.</param>
    public static double Amount(DenseMatrix x, double norm)
    {
        double[] squares = [.. Enumerable.Range(0, x.Rows).Select(row => TensorPrimitives.SumOfSquares(x.Row(row)))];
        var noise = (squares.Average(square => square * square) - (norm * norm)) / x.Rows;
        var distance = (norm * norm) - (Math.Pow(squares.Average(), 2) / x.Columns);
        return noise > 0 && distance > 0 ? Math.Min(1, noise / distance) : 0;
    }
}
