using SpdBench.Datasets.Samples;
using SpdBench.Geometry;

namespace SpdBench.Datasets.Sleep;

/// <summary>Finds and mends singular covariances in a sleep epoch. The signals are standardised, so absolute sizes mean something.</summary>
internal static class EpochCheck
{
    /// <summary>An eigenvalue under this, times the trace plus <see cref="Loading"/>, is lost in rounding.</summary>
    private const double Resolution = 1e-14;

    /// <summary>What is added to a singular matrix's diagonal, as a share of the night's variance.</summary>
    private const double Loading = 1e-6;

    /// <summary>The cause, as the end of a sentence that starts with "the epoch", or null if there is nothing wrong.</summary>
    public static string? Problem(ReadOnlySpan<double> epoch, DataShape shape)
    {
        var (layout, matrices) = Unpack(epoch, shape);
        var n = layout.Signals;
        for (var index = 0; index < layout.EpochTokens; index++)
        {
            var matrix = matrices.AsSpan(index * n * n, n * n);
            if (!IsDefinite(matrix, n))
            {
                var flat = Enumerable.Range(0, n).FirstOrDefault(row => matrices[(index * n * n) + (row * (n + 1))] < Resolution * Loading, -1);
                var cause = flat >= 0 ? $"signal {flat + 1} of 'channels' is flat" : "some signals are copies or sums of others, as after an average reference";
                return $"has a singular covariance in second {(index % layout.Segments) + 1}: {cause}";
            }
        }

        return null;
    }

    public static void Regularize(Span<double> epoch, DataShape shape)
    {
        var (layout, matrices) = Unpack(epoch, shape);
        var n = layout.Signals;
        for (var start = 0; start < matrices.Length; start += n * n)
        {
            var matrix = matrices.AsSpan(start, n * n);
            Matrix.AddToDiagonal(matrix, n, IsDefinite(matrix, n) ? 0 : Loading);
        }

        Triangle.Pack(matrices, n, epoch);
    }

    private static (EpochLayout Layout, double[] Matrices) Unpack(ReadOnlySpan<double> epoch, DataShape shape)
    {
        var layout = EpochLayout.Of(shape);
        var matrices = new double[layout.EpochTokens * layout.Signals * layout.Signals];
        Triangle.Unpack(epoch, layout.Signals, matrices);
        return (layout, matrices);
    }

    private static bool IsDefinite(ReadOnlySpan<double> matrix, int n)
    {
        Span<double> shifted = stackalloc double[matrix.Length];
        matrix.CopyTo(shifted);
        Matrix.AddToDiagonal(shifted, n, -Resolution * (Matrix.Trace(matrix, n) + Loading));
        return Cholesky.TryFactor(shifted, n, shifted);
    }
}
