using System.Numerics.Tensors;

namespace SpdBench.Geometry.Riemannian;

/// <summary>
/// The symmetric square root of a positive definite M, and its inverse, whatever the unit of each channel. An eigensolver's
/// errors are relative to the largest unit. So where units differ, M = RᵀR is factored and R = Q√M, with an orthogonal Q:
/// R follows each channel's unit, and Q has none.
/// </summary>
internal static class SquareRoots
{
    /// <summary>Up to this ratio of variances, the eigensolver keeps ten digits.</summary>
    private const double LargestSpreadInOneUnit = 1e6;
    private const int MaxSweeps = 60;

    public static DenseMatrix Root(DenseMatrix m) => HasOneUnit(m)
        ? m.PositiveEigen().Compose(Math.Sqrt)
        : (m.Cholesky() * OrthogonalFactor(m)).Transposed();

    public static DenseMatrix InverseRoot(DenseMatrix m) => HasOneUnit(m)
        ? m.PositiveEigen().Compose(value => 1 / Math.Sqrt(value))
        : m.Whitener() * OrthogonalFactor(m);

    private static bool HasOneUnit(DenseMatrix m)
    {
        var variances = m.Diagonal();
        return variances.Max() <= LargestSpreadInOneUnit * variances.Min();
    }

    /// <summary>Jacobi's rotations J make the rows of R orthogonal: JR = ΣV, and so Q = JᵀV.</summary>
    private static DenseMatrix OrthogonalFactor(DenseMatrix m)
    {
        var rows = m.Cholesky().Transposed();
        var rotations = DenseMatrix.Identity(m.Rows);
        var changed = true;
        for (var sweep = 0; changed && sweep < MaxSweeps; sweep++)
        {
            changed = Sweep(rows, rotations);
        }

        double[] inverseLengths = [.. Enumerable.Range(0, m.Rows).Select(row => 1 / TensorPrimitives.Norm(rows.Row(row)))];
        return rotations.TransposedTimes(rows.ScaleRows(inverseLengths));
    }

    /// <summary>Makes each pair of rows orthogonal in turn, and says whether any was not.</summary>
    private static bool Sweep(DenseMatrix rows, DenseMatrix rotations)
    {
        var tolerance = 2e-16 * Math.Sqrt(rows.Rows);
        var changed = false;
        for (var i = 0; i < rows.Rows; i++)
        {
            for (var j = i + 1; j < rows.Rows; j++)
            {
                var first = TensorPrimitives.SumOfSquares(rows.Row(i));
                var second = TensorPrimitives.SumOfSquares(rows.Row(j));
                var product = TensorPrimitives.Dot(rows.Row(i), rows.Row(j));
                if (Math.Abs(product) > tolerance * Math.Sqrt(first) * Math.Sqrt(second))
                {
                    var angle = Math.Atan(2 * product / (second - first)) / 2;
                    Rotate(rows.Row(i), rows.Row(j), angle);
                    Rotate(rotations.Row(i), rotations.Row(j), angle);
                    changed = true;
                }
            }
        }

        return changed;
    }

    private static void Rotate(Span<double> first, Span<double> second, double angle)
    {
        var (sin, cos) = Math.SinCos(angle);
        for (var index = 0; index < first.Length; index++)
        {
            var kept = first[index];
            first[index] = (cos * kept) - (sin * second[index]);
            second[index] = (sin * kept) + (cos * second[index]);
        }
    }
}
