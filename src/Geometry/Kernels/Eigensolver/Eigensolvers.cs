using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>What the solvers share.</summary>
internal static class Eigensolvers
{
    /// <summary>Beside a largest entry near 1, anything smaller counts as zero, so that no square underflows.</summary>
    public const double Negligible = 1e-70;

    /// <summary>The unit of rounding.</summary>
    public const double Epsilon = 1.1102230246251565e-16;

    /// <summary>
    /// A diagonal that spans more than this needs reordering to keep its small eigenvalues, which the row solver does.
    /// </summary>
    public const double SteepestGrade = 1e6;

    /// <summary>A positive <paramref name="magnitude"/>, with the sign of <paramref name="sign"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T WithSignOf<T>(T magnitude, T sign)
        where T : unmanaged, ILanes<T> => magnitude | (sign & T.Of(-0.0));
}
