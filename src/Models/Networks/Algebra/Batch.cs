using SpdBench.Geometry;

namespace SpdBench.Models.Networks.Algebra;

/// <summary>
/// Matrices of one shape, in double precision. A batch of one stands for as many copies as the other operand needs.
/// Results last until the end of the step; disposing of one sooner lets its memory be used again while it is still in cache.
/// </summary>
internal abstract class Batch : IDisposable
{
    public int Count { get; protected set; }

    public int Rows { get; protected set; }

    public int Columns { get; protected set; }

    public int Size => Rows * Columns;

    public static Batch operator +(Batch a, Batch b) => a.Mix(1, b, 1);

    public static Batch operator -(Batch a, Batch b) => a.Mix(1, b, -1);

    public static Batch operator *(double scale, Batch a) => a.Mix(scale, a, 0);

    public static Batch operator *(Batch a, Batch b) => a.Times(b);

    /// <summary>own·A + theirs·B.</summary>
    public abstract Batch Mix(double own, Batch other, double theirs);

    /// <summary>A ⊙ B.</summary>
    public abstract Batch Entrywise(Batch other);

    /// <summary>AB.</summary>
    public abstract Batch Times(Batch other);

    /// <summary>AᵀB.</summary>
    public abstract Batch TransposeTimes(Batch other);

    /// <summary>The symmetric matrix that has the lower triangle of AᵀB.</summary>
    public abstract Batch SymmetricProduct(Batch other);

    /// <summary>scale·Σ AₖBₖ.</summary>
    public abstract Batch SumOfProducts(Batch other, double scale);

    /// <summary>WᵀAW, for a symmetric A.</summary>
    public abstract Batch Congruence(Batch w);

    public abstract Batch Transpose();

    /// <summary>scale·Σ Aₖ.</summary>
    public abstract Batch Sum(double scale = 1);

    /// <summary>The sum of all products of entries, for batches of one count.</summary>
    public abstract double Dot(Batch other);

    /// <summary>A⁻¹B for one matrix; NaN if A is singular.</summary>
    public abstract Batch Solve(Batch other);

    /// <summary>The Cholesky factors L, or null unless every matrix is positive definite; and each L⁻¹ if asked for.</summary>
    public abstract (Batch Lower, Batch? Inverse)? Factor(bool invert);

    /// <summary>Gives the eigenvectors, as rows, and writes the ascending eigenvalues: NaN where a matrix is not finite.</summary>
    public abstract Batch Decompose(Span<double> values);

    /// <summary>Aᵀ diag(values) A.</summary>
    public abstract Batch Compose(ReadOnlySpan<double> values);

    /// <summary>A ← K ⊙ A, as <see cref="Spectral.BackwardInBasis"/>.</summary>
    public abstract void WeighByDividedDifferences(SpectralFunction function, ReadOnlySpan<double> values);

    public abstract void ReadDiagonals(Span<double> diagonals);

    public abstract Batch WithDiagonals(ReadOnlySpan<double> diagonals);

    /// <summary>One matrix, with the lower triangle of each of these as a row.</summary>
    public abstract Batch Pack();

    /// <summary>The symmetric n × n matrices whose lower triangles are the rows of this one.</summary>
    public abstract Batch Unpack(int n);

    /// <summary>One step of AMSGrad on every entry of a kept matrix, updating its three moments too.</summary>
    public abstract void Descend(Batch gradient, Batch first, Batch second, Batch greatest, AmsGradStep step);

    public abstract void Read(Span<double> values);

    /// <summary>Overwrites a kept matrix.</summary>
    public abstract void Assign(Batch source);

    public abstract void Dispose();

    /// <summary>With this as a cotangent, the gradient through a spectral function: Vᵀ (K ⊙ V G Vᵀ) V.</summary>
    public virtual Batch SpectralBackward(SpectralFunction function, ReadOnlySpan<double> values, Batch vectors)
    {
        var inBasis = Congruence(vectors.Transpose());
        inBasis.WeighByDividedDifferences(function, values);
        return inBasis.Congruence(vectors);
    }

    public Batch Mean() => Sum(1.0 / Count);

    /// <summary>(A + Aᵀ)/2.</summary>
    public Batch Symmetrized() => Mix(0.5, Transpose(), 0.5);

    public double Scalar()
    {
        var value = 0.0;
        Read(new Span<double>(ref value));
        return value;
    }

    public double[] ToArray()
    {
        var values = new double[Count * Size];
        Read(values);
        return values;
    }
}
