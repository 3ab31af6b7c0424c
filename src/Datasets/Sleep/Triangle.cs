namespace SpdBench.Datasets.Sleep;

/// <summary>Symmetric matrices as their upper triangles, row by row and unweighted. Spans hold any number of them.</summary>
internal static class Triangle
{
    public static int Size(int n) => n * (n + 1) / 2;

    public static int Side(int size) => (int)Math.Sqrt(2.0 * size);

    /// <summary>Where a row's diagonal entry lies.</summary>
    public static int Diagonal(int n, int row) => Size(n) - Size(n - row);

    public static void Pack(ReadOnlySpan<double> matrices, int n, Span<double> triangles)
    {
        for (var row = 0; row < matrices.Length / n; row++)
        {
            var upper = matrices.Slice(row * n, n)[(row % n)..];
            upper.CopyTo(triangles);
            triangles = triangles[upper.Length..];
        }
    }

    public static void Unpack(ReadOnlySpan<double> triangles, int n, Span<double> matrices)
    {
        for (var next = 0; next < triangles.Length; matrices = matrices[(n * n)..])
        {
            for (var row = 0; row < n; row++)
            {
                for (var column = row; column < n; column++)
                {
                    matrices[(row * n) + column] = matrices[(column * n) + row] = triangles[next++];
                }
            }
        }
    }
}
