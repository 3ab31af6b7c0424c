using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Linear;

/// <summary>Linear algebra on XᵀX for X of [samples, features], done in the dual when there are fewer samples than features.</summary>
internal static class LeastSquares
{
    // Eigenvalues of a Gram matrix under this share of the largest are rounding.
    private const double Rounding = 1e-13;

    /// <summary>The eigenvalues of XᵀX that are not zero and exceed <paramref name="least"/>, largest first, and their unit eigenvectors as rows.</summary>
    public static Eigensystem Axes(DenseMatrix x, double least = 0)
    {
        var dual = x.Rows < x.Columns;
        var (values, vectors) = (dual ? x.TimesTransposed(x) : x.TransposedTimes(x)).Eigen();
        int[] kept = [.. Enumerable.Range(0, values.Length).Where(index => values[index] > Math.Max(least, Rounding * values[^1])).Reverse()];
        (values, vectors) = (Array.ConvertAll(kept, index => values[index]), vectors.SelectRows(kept));
        return new(values, dual ? (vectors * x).ScaleRows(Array.ConvertAll(values, value => 1 / Math.Sqrt(value))) : vectors);
    }

    /// <summary>B (XᵀX + αI)⁺, with eigenvalues up to <paramref name="least"/> taken for zero when α is.</summary>
    public static DenseMatrix Solve(DenseMatrix b, DenseMatrix x, double alpha, double least = 0)
    {
        if (IsNegligible(alpha, x))
        {
            var (values, axes) = Axes(x, least);
            return b.TimesTransposed(axes).ScaleColumns(Array.ConvertAll(values, value => 1 / (value + alpha))) * axes;
        }

        return x.Rows < x.Columns
            ? (b - x.TimesTransposed(x).PlusDiagonal(alpha).Solve(x.TimesTransposed(b)).TransposedTimes(x)) * (1 / alpha)
            : x.TransposedTimes(x).PlusDiagonal(alpha).Solve(b.Transposed()).Transposed();
    }

    /// <summary>The w, as a row, that minimises ‖y − Xw‖² + α‖w‖².</summary>
    public static DenseMatrix Regress(DenseMatrix x, DenseMatrix y, double alpha) => x.Rows < x.Columns && !IsNegligible(alpha, x)
        ? x.TimesTransposed(x).PlusDiagonal(alpha).Solve(y).TransposedTimes(x)
        : Solve(y.TransposedTimes(x), x, alpha);

    private static bool IsNegligible(double alpha, DenseMatrix x) => alpha <= 10 * Rounding * Math.Pow(x.Norm(), 2);
}
