namespace SpdBench.Geometry.Riemannian;

/// <summary>Eigenvalues, and their eigenvectors as rows.</summary>
public sealed record Eigensystem(double[] Values, DenseMatrix Vectors)
{
    /// <summary>Vᵀ diag(f(λ)) V.</summary>
    public DenseMatrix Compose(Func<double, double> function)
    {
        var result = DenseMatrix.Uninitialised(Values.Length, Values.Length);
        Eigen.Compose(Array.ConvertAll(Values, function.Invoke), Vectors.Values, Values.Length, result.Values);
        return result;
    }
}

public sealed partial class DenseMatrix
{
    /// <summary>Of a symmetric matrix, in ascending order.</summary>
    public Eigensystem Eigen()
    {
        var system = new Eigensystem(new double[Rows], Uninitialised(Rows, Columns));
        Geometry.Eigen.Decompose(Values, Rows, system.Values, system.Vectors.Values);
        return system;
    }

    /// <summary>The solutions of Av = λBv in ascending order, scaled to vᵀBv = 1.</summary>
    /// <exception cref="NotPositiveDefiniteException">B is not positive definite.</exception>
    public Eigensystem Eigen(DenseMatrix b)
    {
        var whitener = b.Whitener();
        var (values, vectors) = Congruence(whitener).Eigen();
        return new(values, vectors.TimesTransposed(whitener));
    }

    /// <summary>The lower triangular L with LLᵀ = A.</summary>
    /// <exception cref="NotPositiveDefiniteException">There is none.</exception>
    public DenseMatrix Cholesky()
    {
        var lower = Copy();
        Definite.Factor(lower.Values, Rows);
        return lower;
    }

    /// <summary>A⁻¹B, for this positive definite A.</summary>
    public DenseMatrix Solve(DenseMatrix b)
    {
        var solution = b.Copy();
        Geometry.Cholesky.Solve(Cholesky().Values, solution.Values, Rows, b.Columns);
        return solution;
    }

    /// <summary>A⁻¹, for this positive definite A.</summary>
    public DenseMatrix Inverse()
    {
        var whitener = Whitener();
        return whitener.TimesTransposed(whitener);
    }

    /// <summary>
    /// Whether this symmetric matrix is positive definite by more than rounding, whatever the unit of each row.
    /// </summary>
    public bool IsPositiveDefinite() => Definite.Is(Values, Rows);

    /// <summary>L⁻ᵀ: a W with WᵀAW = I.</summary>
    internal DenseMatrix Whitener()
    {
        var inverse = Uninitialised(Rows, Rows);
        Geometry.Cholesky.Invert(Cholesky().Values, Rows, inverse.Values);
        return inverse.Transposed();
    }

    /// <summary>
    /// The exponential of a symmetric matrix. Near zero, Taylor's series takes a few products, which cost less than a
    /// decomposition.
    /// </summary>
    internal DenseMatrix Exp()
    {
        const double LargestNormForSeries = 1, Negligible = 1e-17;
        var norm = Norm();
        if (!(norm <= LargestNormForSeries))
        {
            return Eigen().Compose(Math.Exp);
        }

        var term = this;
        var sum = this;
        for (var k = 2; term.Norm() * norm / k > Negligible; k++)
        {
            var next = Uninitialised(Rows, Rows);
            Matrix.SymmetricProduct(term.Values, Values, next.Values, Rows, Rows, scale: 1.0 / k);
            term = next;
            sum += term;
        }

        return sum.PlusDiagonal(1);
    }

    /// <summary>As <see cref="Eigen()"/>, of a matrix that must be positive definite.</summary>
    internal Eigensystem PositiveEigen()
    {
        var system = Eigen();
        Definite.Require(Values, system.Values, Rows);
        return system;
    }
}
