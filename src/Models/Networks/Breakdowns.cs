using System.Collections.Concurrent;

namespace SpdBench.Models.Networks;

/// <summary>The numerical faults and warnings of networks, in the same words on every path.</summary>
internal static class Breakdowns
{
    /// <summary>Below this share of the largest eigenvalue, an eigenvalue is rounding error.</summary>
    public const double RelativeFloor = 2.220446049250313e-16;

    /// <summary>An eigenvalue that is more negative than this share of the largest is not rounding error.</summary>
    public const double NegativeShare = 1e-6;

    public const string Outputs = "the outputs hold NaN or have overflowed";

    public const string Singular =
        "some matrices were singular to working precision; their smallest eigenvalues were raised to 2.2e-16 of their largest.";

    /// <summary>A reeig layer may be computed as part of the layer after it, which the warning then names.</summary>
    public const string AllBelowLayersFloor =
        "every eigenvalue of some matrices lies below reeig's floor, here or in the layer before, so nothing is learned from them. "
        + "Lower reeig.floor, rescale the data, or add a norm.";

    public const string AllBelowFloor =
        "every eigenvalue of some matrices lies below reeig, so nothing is learned from them. "
        + "Lower reeig, rescale the data, or add a norm.";

    public static string NotFinite(string layer) => $"a matrix in {layer} holds NaN or an infinite value";

    public static string NotPositiveDefinite(string layer) =>
        $"a matrix in {layer} is not positive definite to working precision";

    public static string Overflow(string layer) => $"in {layer}, the function of an eigenvalue is too large for a double";

    public static string Warning(string step, string layer, string warning) => $"In {step}'s {layer}, {warning}";

    /// <summary>Passes each different warning on once.</summary>
    public static Action<string> Once(Action<string> warn)
    {
        ConcurrentDictionary<string, bool> said = [];
        return warning =>
        {
            if (said.TryAdd(warning, true))
            {
                warn(warning);
            }
        };
    }
}
