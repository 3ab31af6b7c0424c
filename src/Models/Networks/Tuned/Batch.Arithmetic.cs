using SpdBench.Geometry;

namespace SpdBench.Models.Networks.Tuned;

internal sealed partial class Batch
{
    /// <summary>Writes one matrix of a result, from the matrices of two operands.</summary>
    private delegate void Operation(Batch a, Batch b, int index, Span<double> result);

    public static Batch operator +(Batch a, Batch b) => a.Mix(1, b, 1);

    public static Batch operator -(Batch a, Batch b) => a.Mix(1, b, -1);

    public static Batch operator *(double scale, Batch a) => a.Mix(scale, a, 0);

    public static Batch operator *(Batch a, Batch b) => a.Each(b, a.Rows, b.Columns, static (a, b, k, result) =>
        Matrix.Multiply(a[k], b[k], result, a.Rows, a.Columns, b.Columns));

    /// <summary>own·A + theirs·B.</summary>
    public Batch Mix(double own, Batch other, double theirs)
    {
        var result = _pool.Rent(Math.Max(Count, other.Count), Rows, Columns);
        for (var k = 0; k < result.Count; k++)
        {
            EntryLoops.Mix(own, this[k], theirs, other[k], result.Slot(k));
        }

        return result;
    }

    /// <summary>A ⊙ B.</summary>
    public Batch Entrywise(Batch other) =>
        Each(other, Rows, Columns, static (a, b, k, result) => EntryLoops.Multiply(a[k], b[k], result));

    /// <summary>AᵀB.</summary>
    public Batch TransposeTimes(Batch other) => Each(other, Columns, other.Columns, static (a, b, k, result) =>
        Matrix.TransposeMultiply(a[k], b[k], result, a.Columns, a.Rows, b.Columns));

    /// <summary>The symmetric matrix that has the lower triangle of AᵀB.</summary>
    public Batch SymmetricProduct(Batch other) => Each(other, Columns, Columns, static (a, b, k, result) =>
        Matrix.SymmetricProduct(a[k], b[k], result, a.Rows, a.Columns));

    /// <summary>WᵀAW, for a symmetric A.</summary>
    public Batch Congruence(Batch w) => Each(w, w.Columns, w.Columns, static (a, w, k, result) =>
        Matrix.Congruence(w[k], a[k], result, a.Rows, w.Columns));

    public Batch Transpose() =>
        Each(this, Columns, Rows, static (a, _, k, result) => Matrix.Transpose(a[k], result, a.Rows, a.Columns));

    /// <summary>(A + Aᵀ)/2.</summary>
    public Batch Symmetrized() => Mix(0.5, Transpose(), 0.5);

    /// <summary>scale·Σ AₖBₖ.</summary>
    public Batch SumOfProducts(Batch other, double scale)
    {
        var result = _pool.Rent(1, Rows, other.Columns);
        for (var k = 0; k < Count; k++)
        {
            Matrix.Multiply(this[k], other[k], result.All, Rows, Columns, other.Columns, scale, accumulate: k > 0);
        }

        return result;
    }

    /// <summary>scale·Σ Aₖ.</summary>
    public Batch Sum(double scale = 1)
    {
        var result = _pool.Rent(1, Rows, Columns);
        result.All.Clear();
        for (var k = 0; k < Count; k++)
        {
            EntryLoops.Mix(scale, this[k], 1, result.All, result.All);
        }

        return result;
    }

    public Batch Mean() => Sum(1.0 / Count);

    /// <summary>The sum of all products of entries, for batches of one count.</summary>
    public double Dot(Batch other) => EntryLoops.Dot(All, other.All);

    /// <summary>A⁻¹B for one matrix; NaN if A is singular.</summary>
    public Batch Solve(Batch other)
    {
        var result = other.Copy();
        if (!Matrix.Solve(All, result.All, Rows, other.Columns))
        {
            result.All.Fill(double.NaN);
        }

        return result;
    }

    /// <summary>The Cholesky factors L, or null unless every matrix is positive definite; and each L⁻¹ if asked for.</summary>
    public (Batch Lower, Batch? Inverse)? Factor(bool invert)
    {
        var lower = Alike();
        var inverse = invert ? Alike() : null;
        if (Count > 1)
        {
            return Cholesky.TryFactorBatch(All, Rows, lower.All, inverse is null ? default : inverse.All)
                ? (lower, inverse)
                : null;
        }

        var factored = Cholesky.TryFactor(All, Rows, lower.All);
        if (inverse is not null)
        {
            Cholesky.Invert(lower.All, Rows, inverse.All);
        }

        return factored ? (lower, inverse) : null;
    }

    /// <summary>
    /// Gives the eigenvectors, as rows, and writes the ascending eigenvalues: NaN where a matrix is not finite.
    /// </summary>
    public Batch Decompose(HostValues values)
    {
        var vectors = Alike();
        values.Resize(Count * Rows);
        if (Count == 1)
        {
            Eigen.Decompose(All, Rows, values.Span, vectors.All);
            return vectors;
        }

        _pool.Cores.For(Count, Rows, (Matrices: this, values, vectors), static (state, first, end) =>
        {
            var n = state.Matrices.Rows;
            Eigen.DecomposeBatch(
                state.Matrices.Slots(first, end),
                n,
                state.values.Rows(first, end, n),
                state.vectors.Slots(first, end));
        });
        return vectors;
    }

    /// <summary>Aᵀ diag(values) A.</summary>
    public Batch Compose(HostValues values)
    {
        var result = Alike();
        _pool.Cores.For(Count, Rows, (Vectors: this, values, result), static (state, first, end) =>
        {
            var n = state.Vectors.Rows;
            Eigen.Compose(state.values.Rows(first, end, n), state.Vectors.Slots(first, end), n, state.result.Slots(first, end));
        });
        return result;
    }

    /// <summary>A ← K ⊙ A, as <see cref="Spectral.BackwardInBasis"/>.</summary>
    public void WeighByDividedDifferences(SpectralFunction function, HostValues values) =>
        Spectral.BackwardInBasis(function, values.Span, All, Rows);

    /// <summary>With this as a cotangent, the gradient through a spectral function: Vᵀ (K ⊙ V G Vᵀ) V.</summary>
    public Batch SpectralBackward(SpectralFunction function, HostValues values, Batch vectors)
    {
        var result = Alike();
        _pool.Cores.For(Count, Rows, (Cotangents: this, function, values, vectors, result), static (state, first, end) =>
        {
            var (cotangents, function, values, vectors, result) = state;
            var n = vectors.Rows;
            var gradients = result.Slots(first, end);
            Spectral.Backward(
                function,
                values.Rows(first, end, n),
                vectors.Slots(first, end),
                cotangents.Slots(first, end),
                n,
                gradients);
        });
        return result;
    }

    private Batch Each(Batch other, int rows, int columns, Operation operation)
    {
        var result = _pool.Rent(Math.Max(Count, other.Count), rows, columns);
        _pool.Cores.For(result.Count, Rows, (A: this, B: other, result, operation), static (state, first, end) =>
        {
            for (var k = first; k < end; k++)
            {
                state.operation(state.A, state.B, k, state.result.Slot(k));
            }
        });
        return result;
    }
}
