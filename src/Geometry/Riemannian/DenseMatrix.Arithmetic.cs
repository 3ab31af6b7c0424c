using System.Numerics.Tensors;

namespace SpdBench.Geometry.Riemannian;

public sealed partial class DenseMatrix
{
    public static DenseMatrix operator +(DenseMatrix a, DenseMatrix b) => a.PlusMultiple(1, b);

    public static DenseMatrix operator -(DenseMatrix a, DenseMatrix b) => a.PlusMultiple(-1, b);

    public static DenseMatrix operator *(DenseMatrix a, double factor)
    {
        var result = Uninitialised(a.Rows, a.Columns);
        TensorPrimitives.Multiply(a.Values, factor, result.Values);
        return result;
    }

    public static DenseMatrix operator *(DenseMatrix a, DenseMatrix b)
    {
        var result = Uninitialised(a.Rows, b.Columns);
        Matrix.Multiply(a.Values, b.Values, result.Values, a.Rows, a.Columns, b.Columns);
        return result;
    }

    /// <summary>Ax.</summary>
    public double[] Times(ReadOnlySpan<double> vector)
    {
        var result = new double[Rows];
        for (var row = 0; row < Rows; row++)
        {
            result[row] = TensorPrimitives.Dot(Row(row), vector);
        }

        return result;
    }

    /// <summary>ABᵀ; exactly symmetric when B is this matrix.</summary>
    public DenseMatrix TimesTransposed(DenseMatrix other)
    {
        const int FewRows = 8;
        if (other == this)
        {
            var gram = Uninitialised(Rows, Rows);
            Matrix.Gram(Values, gram.Values, Rows, Columns);
            return gram;
        }

        // For a few rows, inner products cost less than transposing.
        return Rows is > 0 and < FewRows ? FromRows(Enumerable.Range(0, Rows).Select(row => other.Times(Row(row))))
            : Rows < other.Rows ? (other * Transposed()).Transposed()
            : this * other.Transposed();
    }

    /// <summary>AᵀB; exactly symmetric when B is this matrix.</summary>
    public DenseMatrix TransposedTimes(DenseMatrix other)
    {
        var result = Uninitialised(Columns, other.Columns);
        if (other == this)
        {
            Matrix.SymmetricProduct(Values, Values, result.Values, Rows, Columns);
        }
        else
        {
            Matrix.TransposeMultiply(Values, other.Values, result.Values, Columns, Rows, other.Columns);
        }

        return result;
    }

    /// <summary>WᵀAW, exactly symmetric, for this symmetric matrix A.</summary>
    public DenseMatrix Congruence(DenseMatrix w)
    {
        var result = Uninitialised(w.Columns, w.Columns);
        Matrix.Congruence(w.Values, Values, result.Values, Rows, w.Columns);
        return result;
    }

    /// <summary>A + value·I.</summary>
    public DenseMatrix PlusDiagonal(double value)
    {
        var result = Copy();
        Matrix.AddToDiagonal(result.Values, Rows, value);
        return result;
    }

    /// <summary>Each row less the same vector.</summary>
    public DenseMatrix MinusRow(ReadOnlySpan<double> vector)
    {
        var result = Uninitialised(Rows, Columns);
        for (var row = 0; row < Rows; row++)
        {
            TensorPrimitives.Subtract(Row(row), vector, result.Row(row));
        }

        return result;
    }

    /// <summary>diag(factors) A.</summary>
    public DenseMatrix ScaleRows(ReadOnlySpan<double> factors)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(factors.Length, Rows);
        var result = Uninitialised(Rows, Columns);
        for (var row = 0; row < Rows; row++)
        {
            TensorPrimitives.Multiply(Row(row), factors[row], result.Row(row));
        }

        return result;
    }

    /// <summary>A diag(factors).</summary>
    public DenseMatrix ScaleColumns(ReadOnlySpan<double> factors)
    {
        var result = Uninitialised(Rows, Columns);
        for (var row = 0; row < Rows; row++)
        {
            TensorPrimitives.Multiply(Row(row), factors, result.Row(row));
        }

        return result;
    }

    private DenseMatrix PlusMultiple(double factor, DenseMatrix other)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(other.Columns, Columns);
        var result = Uninitialised(Rows, Columns);
        TensorPrimitives.MultiplyAdd(other.Values, factor, Values, result.Values);
        return result;
    }
}
