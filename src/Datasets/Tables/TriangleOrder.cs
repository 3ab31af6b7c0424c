using SpdBench.Datasets.Validation;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Tables;

/// <summary>How a matrix is flattened, always row by row. Where the diagonal is left out, it is all ones.</summary>
public enum TriangleOrder
{
    Upper,
    Lower,
    UpperNoDiagonal,
    LowerNoDiagonal,

    /// <summary>As nilearn's <c>sym_matrix_to_vec</c>: the lower triangle, with the diagonal divided by √2.</summary>
    Nilearn,
    Full,
}

internal static class Triangles
{
    private const int RowsTried = 20;

    /// <summary>The side of the matrix that this many values make, or null if they make none.</summary>
    public static int? Side(this TriangleOrder order, int values)
    {
        var n = (int)Math.Sqrt(order == TriangleOrder.Full ? values : 2.0 * values);
        return values == 0 || (order == TriangleOrder.Full ? n * n : n * (n + 1) / 2) != values ? null
            : order.HasDiagonal() ? n
            : n + 1;
    }

    public static double[] Unpack(this TriangleOrder order, double[] values)
    {
        if (order == TriangleOrder.Full)
        {
            return values;
        }

        var n = order.Side(values.Length)!.Value;
        var matrix = Geometry.Matrix.Identity(n);
        var upper = order is TriangleOrder.Upper or TriangleOrder.UpperNoDiagonal;
        for (int row = 0, next = 0; row < n; row++)
        {
            for (var column = upper ? row : 0; column <= (upper ? n - 1 : row); column++)
            {
                if (row != column || order.HasDiagonal())
                {
                    matrix[(row * n) + column] = matrix[(column * n) + row] = values[next++] * (row == column
                        && order == TriangleOrder.Nilearn ? Math.Sqrt(2) : 1);
                }
            }
        }

        return matrix;
    }

    /// <summary>
    /// The only order that makes most of the first rows positive definite. The count of values cannot tell, since n(n +
    /// 1)/2 is also (n + 1)n/2.
    /// </summary>
    public static TriangleOrder Infer(IEnumerable<double[]> rows, ConnectomeValues? connectome)
    {
        var tried = rows.Take(RowsTried).ToArray();
        bool Most(TriangleOrder order, Func<double[], int, bool> holds) =>
            order.Side(tried[0].Length) is { } n
            && 2 * tried.Count(row => Restored(order.Unpack(row), n) is { } matrix && holds(matrix, n)) > tried.Length;
        double[]? Restored(double[] matrix, int n) =>
            connectome is { } values ? Connectomes.TryConvert(matrix, n, values) : matrix;
        var definite = Enum.GetValues<TriangleOrder>()
            .Where(order => Most(order, (matrix, n) => MatrixCheck.Problem(matrix, n) is null))
            .ToList();

        // Up to three values stand in the same order in either triangle.
        definite.RemoveAll(order => order is TriangleOrder.Lower or TriangleOrder.LowerNoDiagonal && tried[0].Length <= 3);
        definite.RemoveAll(order => order == TriangleOrder.Nilearn && connectome is not null);
        var correlations = definite.FindAll(order => order.HasDiagonal()
            && Most(order, (matrix, n) => Enumerable.Range(0, n).All(i => Math.Abs(matrix[i * (n + 1)] - 1) < 1e-3)));
        definite.Remove(TriangleOrder.Nilearn);
        return (correlations.Count > 0 ? correlations : definite) is [var only] ? only : throw new InputException(
            $"the values do not tell how a row holds its matrix: {(definite.Count == 0 ? "no order gives" : "several orders give")} positive definite matrices. "
            + "Set 'triangle' to upper, lower, upper_no_diagonal, lower_no_diagonal, nilearn or full; "
            + "or 'kind: vectors' for plain features. "
            + "For Fisher's z or a diagonal of zeros, set 'connectome' too.");
    }

    private static bool HasDiagonal(this TriangleOrder order) =>
        order is not (TriangleOrder.UpperNoDiagonal or TriangleOrder.LowerNoDiagonal);
}
