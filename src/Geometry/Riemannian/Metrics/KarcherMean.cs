using System.Numerics.Tensors;

namespace SpdBench.Geometry.Riemannian;

/// <summary>
/// The affine-invariant mean, by L-BFGS. The estimate is held as FᵀF and moved by F ← exp(S/2)F, a frame in which parallel
/// transport is the identity, so the Euclidean recursion applies as it stands. It needs about half the passes of
/// gradient descent.
/// </summary>
internal static class KarcherMean
{
    private const int MaxPasses = 50;
    private const double Tolerance = 1e-8;

    public static (DenseMatrix Mean, bool Converged) Of(MatrixBatch matrices, double[] shares)
    {
        var estimate = Estimate.At(matrices.Average(shares));
        var history = new List<(DenseMatrix Step, DenseMatrix Change)>();
        (Pass Pass, DenseMatrix Step)? last = null;
        for (var count = 0; count < MaxPasses; count++)
        {
            var pass = Evaluate(matrices, shares, estimate);
            if (last is var (before, taken) && pass.Cost > before.Cost && pass.Residual.Norm() > before.Residual.Norm())
            {
                history.Clear();
                estimate = estimate.Moved(taken * -0.5);
                last = (before, taken * 0.5);
                continue;
            }

            if (last is var (previous, step) && previous.Residual - pass.Residual is var change && Inner(step, change) > 0)
            {
                history.Add((step, change));
            }

            // The residual that this step will leave, going by the last one's progress. Scale is no guide: one step settles it.
            var rate = last is null
                ? 1
                : Math.Min(1, Traceless(pass.Residual).Norm() / Traceless(last.Value.Pass.Residual).Norm());
            last = (pass, Direction(pass, history));
            estimate = estimate.Moved(last.Value.Step);
            if (pass.Residual.Norm() <= Tolerance || pass.Residual.Norm() * rate <= Tolerance / 2)
            {
                return (estimate.Mean, true);
            }
        }

        return (estimate.Mean, false);
    }

    private static Pass Evaluate(MatrixBatch matrices, double[] shares, Estimate estimate)
    {
        var n = matrices.Size;
        var residual = new DenseMatrix(n, n);
        var cost = 0.0;
        var spread = 0.0;
        matrices.ForEachChunk((index, chunk) =>
        {
            Matrix.TriangularCongruence(estimate.Whitener.Values, chunk, n);
            Definite.Log(chunk, n);
            for (var start = 0; start < chunk.Length; start += n * n, index++)
            {
                var logarithm = chunk.Slice(start, n * n);
                var squares = TensorPrimitives.SumOfSquares(logarithm);
                var trace = Matrix.Trace(logarithm, n);
                cost += shares[index] * squares;
                spread += shares[index] * (squares - (trace * trace / n)) / n;
                TensorPrimitives.MultiplyAdd(logarithm, shares[index], residual.Values, residual.Values);
            }
        });

        // The Hessian's eigenvalues are (d/2) coth(d/2), d being a difference of two log-eigenvalues; a typical d² is
        // twice their variance.
        var half = Math.Sqrt(Math.Max(spread, 0) / 2);
        return new(residual.Congruence(estimate.Rotation.Transposed()), cost, half > 0 ? half / Math.Tanh(half) : 1);
    }

    private static DenseMatrix Direction(Pass pass, List<(DenseMatrix Step, DenseMatrix Change)> history)
    {
        var direction = pass.Residual;
        var amounts = new double[history.Count];
        for (var index = history.Count - 1; index >= 0; index--)
        {
            var (step, change) = history[index];
            amounts[index] = Inner(step, direction) / Inner(step, change);
            direction -= change * amounts[index];
        }

        // Along the identity the curvature is exactly 1.
        direction += Traceless(direction) * ((1 / pass.Curvature) - 1);
        foreach (var (index, (step, change)) in history.Index())
        {
            direction += step * (amounts[index] - (Inner(change, direction) / Inner(step, change)));
        }

        return direction;
    }

    private static DenseMatrix Traceless(DenseMatrix matrix) => matrix.PlusDiagonal(-matrix.Trace() / matrix.Rows);

    private static double Inner(DenseMatrix a, DenseMatrix b) => TensorPrimitives.Dot(a.Values, b.Values);

    /// <param name="Residual">The mean logarithm of the whitened matrices: minus the gradient.</param>
    /// <param name="Cost">The mean squared distance.</param>
    /// <param name="Curvature">A typical eigenvalue of the Hessian.</param>
    private sealed record Pass(DenseMatrix Residual, double Cost, double Curvature);

    /// <summary>
    /// F = QR, with Q orthogonal and R upper triangular. Each matrix is whitened by R⁻¹, which is a third of the work of F⁻¹,
    /// and only the mean of their logarithms is turned by Q.
    /// </summary>
    /// <param name="Rotation">Q.</param>
    /// <param name="Factor">R.</param>
    /// <param name="Whitener">R⁻¹.</param>
    private sealed record Estimate(DenseMatrix Rotation, DenseMatrix Factor, DenseMatrix Whitener)
    {
        public DenseMatrix Mean => Factor.TransposedTimes(Factor);

        public static Estimate At(DenseMatrix mean) =>
            new(DenseMatrix.Identity(mean.Rows), mean.Cholesky().Transposed(), mean.Whitener());

        /// <summary>With A = exp(S/2)Q and AᵀA = KᵀK for an upper triangular K, the new F is (AK⁻¹)(KR).</summary>
        public Estimate Moved(DenseMatrix step)
        {
            var a = (step * 0.5).Exp() * Rotation;
            var gram = a.TransposedTimes(a);
            var inverse = gram.Whitener();
            return new(a * inverse, gram.Cholesky().TransposedTimes(Factor), Whitener * inverse);
        }
    }
}
