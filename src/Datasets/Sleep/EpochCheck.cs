using SpdBench.Datasets.Samples;
using SpdBench.Geometry;

namespace SpdBench.Datasets.Sleep;

/// <summary>
/// Finds and mends singular covariances in a sleep epoch. The signals are standardised, so absolute sizes mean
/// something.
/// </summary>
internal static class EpochCheck
{
    /// <summary>An eigenvalue under this, times the trace plus <see cref="Loading"/>, is lost in rounding.</summary>
    private const double Resolution = 1e-14;

    /// <summary>What is added to a singular matrix's diagonal, as a share of the night's variance.</summary>
    private const double Loading = 1e-6;

    /// <summary>The cause, as the end of a sentence that starts with "the epoch", or null if there is nothing wrong.</summary>
    public static string? Problem(ReadOnlySpan<double> epoch, DataShape shape)
    {
        var layout = EpochLayout.Of(shape);
        for (var index = 0; index < layout.EpochTokens; index++)
        {
            var triangle = epoch.Slice(index * layout.TriangleSize, layout.TriangleSize);
            if (!IsDefinite(triangle, layout.Signals))
            {
                var values = triangle.ToArray();
                var flat = Enumerable.Range(0, layout.Signals)
                    .FirstOrDefault(row => values[Triangle.Diagonal(layout.Signals, row)] < Resolution * Loading, -1);
                var cause = flat >= 0
                    ? $"signal {flat + 1} of 'channels' is flat"
                    : "some signals are copies or sums of others, as after an average reference";
                return $"has a singular covariance in second {(index % layout.Segments) + 1}: {cause}";
            }
        }

        return null;
    }

    public static void Regularize(Span<double> epoch, DataShape shape)
    {
        var layout = EpochLayout.Of(shape);
        for (; !epoch.IsEmpty; epoch = epoch[layout.TriangleSize..])
        {
            var loading = IsDefinite(epoch[..layout.TriangleSize], layout.Signals) ? 0 : Loading;
            for (var row = 0; row < layout.Signals; row++)
            {
                epoch[Triangle.Diagonal(layout.Signals, row)] += loading;
            }
        }
    }

    private static bool IsDefinite(ReadOnlySpan<double> triangle, int n)
    {
        Span<double> shifted = stackalloc double[n * n];
        Triangle.Unpack(triangle, n, shifted);
        Matrix.AddToDiagonal(shifted, n, -Resolution * (Matrix.Trace(shifted, n) + Loading));
        return Cholesky.TryFactor(shifted, n, shifted);
    }
}
