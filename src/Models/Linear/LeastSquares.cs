using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Linear;

/// <summary>
/// Linear algebra on XᵀX for X of [samples, features], done in the dual when there are fewer samples than features.
/// </summary>
internal static class LeastSquares
{
    // Eigenvalues of a Gram matrix under this share of the largest are rounding.
    private const double Rounding = 1e-13;

    /// <summary>
    /// The eigenvalues of XᵀX that are not zero and exceed <paramref name="least"/>, largest first, and their unit
    /// eigenvectors as rows.
    /// </summary>
    public static Eigensystem Axes(DenseMatrix x, double least = 0)
    {
        var (values, vectors) = Gram(x).Eigen();
        int[] kept = [.. Enumerable.Range(0, values.Length)
            .Where(index => values[index] > Math.Max(least, Rounding * values[^1]))
            .Reverse()];
        values = Array.ConvertAll(kept, index => values[index]);
        vectors = vectors.SelectRows(kept);
        return new(
            values, IsWide(x) ? (vectors * x).ScaleRows(Array.ConvertAll(values, value => 1 / Math.Sqrt(value))) : vectors);
    }

    /// <summary>B (XᵀX + αI)⁺, with eigenvalues up to <paramref name="least"/> taken for zero when α is.</summary>
    public static DenseMatrix Solve(DenseMatrix b, DenseMatrix x, double alpha, double least = 0) =>
        TrySolve(x, alpha, IsWide(x) ? x.TimesTransposed(b) : b.Transposed()) is not { } solution ? AlongAxes(b, x, alpha, least)
        : IsWide(x) ? (b - solution.TransposedTimes(x)) * (1 / alpha)
        : solution.Transposed();

    /// <summary>The w, as a row, that minimises ‖y − Xw‖² + α‖w‖²; the shortest, if several do.</summary>
    public static DenseMatrix Regress(DenseMatrix x, DenseMatrix y, double alpha) =>
        TrySolve(x, alpha, IsWide(x) ? y : x.TransposedTimes(y)) is not { } solution
            ? AlongAxes(y.TransposedTimes(x), x, alpha, 0)
        : IsWide(x) ? solution.TransposedTimes(x)
        : solution.Transposed();

    /// <summary>XXᵀ or XᵀX, whichever is smaller.</summary>
    public static DenseMatrix Gram(DenseMatrix x) => IsWide(x) ? x.TimesTransposed(x) : x.TransposedTimes(x);

    private static bool IsWide(DenseMatrix x) => x.Rows < x.Columns;

    /// <summary>(Gram + αI)⁻¹B; null if α is too small to make that positive definite.</summary>
    private static DenseMatrix? TrySolve(DenseMatrix x, double alpha, DenseMatrix b)
    {
        try
        {
            return alpha > 0 ? Gram(x).PlusDiagonal(alpha).Solve(b) : null;
        }
        catch (NotPositiveDefiniteException)
        {
            return null;
        }
    }

    private static DenseMatrix AlongAxes(DenseMatrix b, DenseMatrix x, double alpha, double least)
    {
        var (values, axes) = Axes(x, least);
        return b.TimesTransposed(axes).ScaleColumns(Array.ConvertAll(values, value => 1 / (value + alpha))) * axes;
    }
}
