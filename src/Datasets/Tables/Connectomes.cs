using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Tables;

/// <summary>What stands off the diagonal of a connectome.</summary>
public enum ConnectomeValues
{
    Correlation,

    /// <summary>z = artanh r.</summary>
    FisherZ,
}

/// <summary>Brings connectomes back to correlation matrices, from the forms in which toolboxes save them.</summary>
internal static class Connectomes
{
    private const string Cure =
        "Set 'connectome: fisher_z' if it holds Fisher's z, or 'connectome: correlation' if it holds correlations";

    private const int MatricesLookedAt = 3;
    private const double Rounding = 1e-4;

    /// <summary>
    /// artanh of a correlation that was clipped just below 1, as some toolboxes do to avoid infinity, is above this.
    /// </summary>
    private const double ClippedZ = 3;

    public static Part AsCorrelations(Part part, DataFileContext file)
    {
        var stated = file.Spec.Connectome;
        if (part.Shape is not { Kind: DataKind.Matrices, Dims: [var n, _] })
        {
            return stated is null
                ? part
                : throw new InputException("'connectome' needs matrices. If each row holds one, set 'triangle'.");
        }

        if (stated is { } values)
        {
            Report(part, n, values, file);
            return part with { Samples = part.Samples.Select(matrix => Converted(matrix, n, values)) };
        }

        // 'on_invalid' would drop or distort these. One such matrix among others is only an invalid sample.
        var first = part.Samples.Take(MatricesLookedAt).ToArray();
        if (first.All(matrix => LacksDiagonal(matrix, n)))
        {
            var diagonal = first[0][0] == 0 ? "zeros" : double.IsNaN(first[0][0]) ? "missing values" : "infinite values";
            throw new InputException($"its diagonal holds {diagonal}, as many toolboxes save a connectome. {Cure}.");
        }

        if (first.All(matrix => LooksLikeClippedZ(matrix, n)))
        {
            file.Warnings.Count(
                "files whose matrices have one large value all along the diagonal; for Fisher's z, set 'connectome: fisher_z'",
                file.Name);
        }

        return part;
    }

    /// <summary>The correlations; or null if the diagonal varies, which a connectome's does not.</summary>
    public static double[]? TryConvert(double[] matrix, int n, ConnectomeValues values)
    {
        if (!HasEvenDiagonal(matrix, n))
        {
            return null;
        }

        var correlations = values == ConnectomeValues.FisherZ ? Array.ConvertAll(matrix, Math.Tanh) : [.. matrix];
        for (var row = 0; row < n; row++)
        {
            correlations[row * (n + 1)] = 1;
        }

        return correlations;
    }

    private static void Report(Part part, int n, ConnectomeValues values, DataFileContext file)
    {
        var isZ = values == ConnectomeValues.FisherZ;
        var conversion = isZ ? "Fisher's z, made into correlations by tanh" : "correlations";
        file.Findings.Note(Description.Layout, $"{conversion}, with ones put on the diagonal");

        // A row without its diagonal has been given ones already, whatever it holds.
        var hasOwnDiagonal = part.Triangle is not (TriangleOrder.UpperNoDiagonal or TriangleOrder.LowerNoDiagonal);
        bool IsCorrelation(double[] matrix) =>
            Diagonal(matrix, n).All(value => Math.Abs(value - 1) <= Rounding)
            && matrix.All(value => Math.Abs(value) <= 1 + Rounding);
        if (isZ && hasOwnDiagonal && part.Samples.Take(MatricesLookedAt).All(IsCorrelation))
        {
            file.Warnings.Count(
                "files taken as Fisher's z although they have ones on the diagonal and nothing larger, as correlations do; "
                + "if they are correlations, remove 'connectome'",
                file.Name);
        }
    }

    private static double[] Converted(double[] matrix, int n, ConnectomeValues values)
    {
        // An empty matrix is an invalid sample, and must not become the identity.
        if (!matrix.AsSpan().ContainsAnyExcept(0))
        {
            return matrix;
        }

        var correlations = TryConvert(matrix, n, values)
            ?? throw new InputException(
                "its diagonal varies, as a covariance's does and a connectome's does not. Remove 'connectome'.");
        return Array.FindIndex(correlations, value => Math.Abs(value) > 1 + Rounding) is >= 0 and var beyond
            ? throw new InputException(
                $"it holds {correlations[beyond]:G4}, which is no correlation. If it is Fisher's z, set 'connectome: fisher_z'.")
            : correlations;
    }

    private static bool LacksDiagonal(double[] matrix, int n) =>
        (matrix[0] == 0 || !Diagonal(matrix, n).All(double.IsFinite))
        && n > 1
        && HasEvenDiagonal(matrix, n)
        && matrix.Any(value => value != 0 && double.IsFinite(value));

    private static bool LooksLikeClippedZ(double[] matrix, int n) =>
        n > 2 && matrix[0] is > ClippedZ and < double.PositiveInfinity
        && Diagonal(matrix, n).All(value => value == matrix[0])
        && Math.Abs(matrix[1]) is > 0 and < ClippedZ;

    private static bool HasEvenDiagonal(double[] matrix, int n) => HasDiagonalOfZ(matrix, n)
        || Diagonal(matrix, n).All(
            value => value.Equals(matrix[0]) || Math.Abs(value - matrix[0]) <= Rounding * Math.Abs(matrix[0]));

    /// <summary>Rounding leaves a correlation of 1, just below it or just above, whose z is infinite, large or missing.</summary>
    private static bool HasDiagonalOfZ(double[] matrix, int n) =>
        (Diagonal(matrix, n).Any(double.IsInfinity) || Diagonal(matrix, n).Distinct().Count() <= 1 + (n / 4))
        && Diagonal(matrix, n).All(value => value > ClippedZ || double.IsNaN(value));

    private static IEnumerable<double> Diagonal(double[] matrix, int n) =>
        Enumerable.Range(0, n).Select(row => matrix[row * (n + 1)]);
}
