using System.Numerics.Tensors;

namespace SpdBench.Geometry.Riemannian;

/// <summary>
/// A matrix that knows its shape, held row after row. Every operation gives a new matrix; <see cref="Matrix"/> has those that
/// allocate nothing.
/// </summary>
public sealed partial class DenseMatrix
{
    /// <summary>All zeros.</summary>
    public DenseMatrix(int rows, int columns)
        : this(rows, columns, new double[checked(rows * columns)])
    {
    }

    /// <summary>Wraps the array, without copying it.</summary>
    public DenseMatrix(int rows, int columns, double[] values)
    {
        Kernels.Sizes.Require(values, rows, columns);
        Rows = rows;
        Columns = columns;
        Values = values;
    }

    public int Rows { get; }

    public int Columns { get; }

    /// <summary>The entries themselves, row after row.</summary>
    public double[] Values { get; }

    public ref double this[int row, int column] => ref Row(row)[column];

    public static DenseMatrix Identity(int n) => new(n, n, Matrix.Identity(n));

    public static DenseMatrix Create(int rows, int columns, Func<int, int, double> entry)
    {
        var matrix = new DenseMatrix(rows, columns);
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                matrix.Values[(row * columns) + column] = entry(row, column);
            }
        }

        return matrix;
    }

    public static DenseMatrix FromRows(params IEnumerable<double[]> rows) =>
        Stack([.. rows.Select(row => new DenseMatrix(1, row.Length, row))]);

    /// <summary>Matrices of one width, each below the one before.</summary>
    public static DenseMatrix Stack(params IReadOnlyList<DenseMatrix> blocks)
    {
        if (blocks.Count == 0 || blocks.Any(block => block.Columns != blocks[0].Columns))
        {
            throw new ArgumentException(
                "There must be at least one block, and all must have the same number of columns.",
                nameof(blocks));
        }

        var stack = Uninitialised(blocks.Sum(block => block.Rows), blocks[0].Columns);
        var filled = 0;
        foreach (var block in blocks)
        {
            block.Values.CopyTo(stack.Values, filled);
            filled += block.Values.Length;
        }

        return stack;
    }

    /// <summary>The row itself, which can be written to.</summary>
    public Span<double> Row(int row) => Values.AsSpan(row * Columns, Columns);

    public DenseMatrix Copy() => new(Rows, Columns, [.. Values]);

    public DenseMatrix Transposed()
    {
        var result = Uninitialised(Columns, Rows);
        Matrix.Transpose(Values, result.Values, Rows, Columns);
        return result;
    }

    public DenseMatrix SelectRows(IReadOnlyList<int> rows)
    {
        var result = Uninitialised(rows.Count, Columns);
        for (var row = 0; row < rows.Count; row++)
        {
            Row(rows[row]).CopyTo(result.Row(row));
        }

        return result;
    }

    /// <summary>These rows, and the same columns.</summary>
    public DenseMatrix Submatrix(IReadOnlyList<int> indices) =>
        Create(indices.Count, indices.Count, (row, column) => this[indices[row], indices[column]]);

    /// <summary>A function of each entry.</summary>
    public DenseMatrix Map(Func<double, double> function) => new(Rows, Columns, Array.ConvertAll(Values, function.Invoke));

    public double[] Diagonal() => [.. Enumerable.Range(0, Math.Min(Rows, Columns)).Select(index => this[index, index])];

    public double Trace() => Matrix.Trace(Values, Rows);

    /// <summary>The Frobenius norm.</summary>
    public double Norm() => Math.Sqrt(TensorPrimitives.SumOfSquares(Values));

    /// <summary>The mean row, weighted if there are weights.</summary>
    public double[] ColumnMeans(double[]? weights = null) => (new DenseMatrix(1, Rows, Shares.Of(weights, Rows)) * this).Values;

    internal static DenseMatrix Uninitialised(int rows, int columns) =>
        new(rows, columns, GC.AllocateUninitializedArray<double>(checked(rows * columns)));
}
