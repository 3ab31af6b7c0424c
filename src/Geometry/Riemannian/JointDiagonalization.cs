namespace SpdBench.Geometry.Riemannian;

/// <summary>Finds one basis in which several positive definite matrices are all nearly diagonal.</summary>
public static class JointDiagonalization
{
    /// <summary>
    /// Pham's algorithm: sweeps of 2 × 2 transformations that lower Σₖ ln det diag(VCₖVᵀ) − ln det(VCₖVᵀ).
    /// The defaults are pyRiemann's, whose results depend on where the sweeps stop.
    /// </summary>
    /// <param name="tolerance">It ends when a sweep gains less than this for each ordered pair of rows.</param>
    /// <returns>V, whose rows are the filters.</returns>
    public static (DenseMatrix Filters, bool Converged) Pham(
        IReadOnlyList<DenseMatrix> matrices,
        double tolerance = 1e-6,
        int maxSweeps = 20)
    {
        var n = new MatrixBatch(matrices).Size;
        var filters = DenseMatrix.Identity(n);
        var current = matrices.Select(matrix =>
            matrix.IsPositiveDefinite() ? matrix.Copy() : throw new NotPositiveDefiniteException()).ToArray();
        for (var sweep = 0; sweep < maxSweeps; sweep++)
        {
            var gain = 0.0;
            for (var i = 1; i < n; i++)
            {
                for (var j = 0; j < i; j++)
                {
                    gain += Decorrelate(current, filters, i, j);
                }
            }

            if (gain <= n * (n - 1) * tolerance)
            {
                return (filters, true);
            }
        }

        return (filters, false);
    }

    private static double Decorrelate(DenseMatrix[] matrices, DenseMatrix filters, int i, int j)
    {
        var slopeI = matrices.Average(c => c[i, j] / c[i, i]);
        var slopeJ = matrices.Average(c => c[i, j] / c[j, j]);
        var ratioI = matrices.Average(c => c[i, i] / c[j, j]);
        var ratioJ = matrices.Average(c => c[j, j] / c[i, i]);

        // Newton's 2 × 2 system, solved along its eigenvectors; the second is singular when the two variances are proportional.
        var coupling = Math.Sqrt(ratioI * ratioJ);
        var balance = Math.Sqrt(ratioI / ratioJ);
        var even = ((balance * slopeI) + slopeJ) / (coupling + 1);
        var odd = ((balance * slopeI) - slopeJ) / Math.Max(coupling - 1, 1e-9);
        var fromJ = even + odd;
        var fromI = (even - odd) / balance;
        var damping = 1 + Math.Sqrt(Math.Max(0, 1 - (fromJ * fromI)));

        void Mix(ref double a, ref double b) => (a, b) = (a - (fromJ / damping * b), b - (fromI / damping * a));

        foreach (var matrix in matrices.Append(filters))
        {
            for (var k = 0; k < filters.Rows; k++)
            {
                Mix(ref matrix[i, k], ref matrix[j, k]);
            }

            for (var k = 0; matrix != filters && k < filters.Rows; k++)
            {
                Mix(ref matrix[k, i], ref matrix[k, j]);
            }
        }

        return matrices.Length * ((slopeI * fromJ) + (slopeJ * fromI)) / 2;
    }
}
