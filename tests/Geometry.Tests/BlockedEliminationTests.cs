using SpdBench.Geometry.Kernels;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Geometry.Tests;

public sealed class BlockedEliminationTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(9, 2)]
    [InlineData(70, 1)]
    [InlineData(391, 13)]
    public void The_solution_satisfies_a_system_that_needs_pivoting(int n, int columns)
    {
        var random = new Random(n);
        var a = DenseMatrix.Create(n, n, (row, column) => row == column && n > 1 ? 0 : random.NextDouble() - 0.5);
        var b = DenseMatrix.Create(n, columns, (_, _) => random.NextDouble());
        var x = b.Copy();

        Assert.True(BlockedElimination.Solve(a.Copy().Values, x.Values, n, columns));
        Assert.InRange(((a * x) - b).Norm(), 0, 1e-14 * a.Norm() * x.Norm());
    }

    [Fact]
    public void A_singular_system_is_refused()
    {
        var a = DenseMatrix.Identity(40);
        a[25, 25] = 0;
        Assert.False(BlockedElimination.Solve(a.Values, new double[40], 40, 1));
    }
}
