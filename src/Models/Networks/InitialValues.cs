using SpdBench.Datasets.Numerics;
using SpdBench.Geometry;

namespace SpdBench.Models.Networks;

/// <summary>How an n × p matrix with orthonormal columns is drawn. Each but the last starts from a V that is uniform on [0, 1].</summary>
internal enum FrameStart
{
    /// <summary>The leading left singular vectors of an n × n V, as in LieBN.</summary>
    Leading,

    /// <summary>The left singular vectors of an n × p V, as in RMLR.</summary>
    Singular,

    /// <summary>V(VᵀV)^-½ for an n × p V, as in TSMNet and SPDNN.</summary>
    Polar,

    /// <summary>Every frame is as likely as any other.</summary>
    Random,
}

/// <summary>Draws of initial weights, on the CPU, so that every path and device starts alike.</summary>
internal static class InitialValues
{
    /// <summary>Uniform on ± <paramref name="bound"/>.</summary>
    public static double[] Uniform(RandomState random, int count, double bound) => Uniform(random, count, -bound, bound);

    /// <summary>
    /// An orthogonal matrix: the eigenvectors of VVᵀ as columns, leading ones first. LieBN's authors draw V uniform on [0, 1];
    /// a normal V gives a uniformly random frame.
    /// </summary>
    public static double[] Basis(RandomState random, int n, bool normal) =>
        LeftSingularVectors(normal ? random.Normal(n * n) : Uniform(random, n * n, 0, 1), n, n);

    /// <summary>n × p with orthonormal columns.</summary>
    public static double[] Frame(RandomState random, int n, int p, FrameStart start) => start switch
    {
        FrameStart.Singular => LeadingColumns(LeftSingularVectors(Uniform(random, n * p, 0, 1), n, p), n, p),

        // VᵀV squares V's condition, so a second round restores the digits that the first one loses.
        FrameStart.Polar => Polar(Polar(Uniform(random, n * p, 0, 1), n, p), n, p),
        _ => LeadingColumns(Basis(random, n, normal: start == FrameStart.Random), n, p),
    };

    /// <summary>The first columns of an n × n matrix.</summary>
    public static double[] LeadingColumns(double[] matrix, int n, int columns) =>
        [.. matrix.Chunk(n).SelectMany(row => row.Take(columns))];

    /// <summary>n × n, as columns, leading ones first.</summary>
    private static double[] LeftSingularVectors(double[] v, int n, int p)
    {
        var rows = new double[n * n];
        var columns = new double[n * n];
        Matrix.Gram(v, rows, n, p, scale: -1);
        Eigen.Decompose(rows, n, new double[n], rows);
        Matrix.Transpose(rows, columns, n, n);
        return columns;
    }

    private static double[] Polar(double[] v, int n, int p)
    {
        var gram = new double[p * p];
        var frame = new double[n * p];
        Matrix.SymmetricProduct(v, v, gram, n, p);
        Matrix.Multiply(v, Spectral.Apply(SpectralFunction.Power(-0.5), gram, p), frame, n, p, p);
        return frame;
    }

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
