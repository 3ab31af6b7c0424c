using SpdBench.Datasets.Numerics;
using SpdBench.Geometry;

namespace SpdBench.Models.Networks;

/// <summary>Draws of initial weights, on the CPU, so that every path and device starts alike.</summary>
internal static class InitialValues
{
    /// <summary>Uniform on ± <paramref name="bound"/>.</summary>
    public static double[] Uniform(RandomState random, int count, double bound) => Uniform(random, count, -bound, bound);

    /// <summary>
    /// An orthogonal matrix: the eigenvectors of VVᵀ as columns, leading ones first. LieBN's authors draw V uniform on [0, 1];
    /// a normal V gives a uniformly random frame.
    /// </summary>
    public static double[] Basis(RandomState random, int n, bool normal)
    {
        var v = normal ? random.Normal(n * n) : Uniform(random, n * n, 0, 1);
        var rows = new double[n * n];
        Matrix.Gram(v, rows, n, n, scale: -1);
        Eigen.Decompose(rows, n, new double[n], rows);
        Matrix.Transpose(rows, v, n, n);
        return v;
    }

    /// <summary>The first columns of an n × n matrix.</summary>
    public static double[] LeadingColumns(double[] matrix, int n, int columns) =>
        [.. matrix.Chunk(n).SelectMany(row => row.Take(columns))];

    private static double[] Uniform(RandomState random, int count, double low, double high)
    {
        var values = new double[count];
        foreach (ref var value in values.AsSpan())
        {
            value = random.Uniform(low, high);
        }

        return values;
    }
}
