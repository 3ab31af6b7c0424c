using System.Runtime.CompilerServices;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry.Kernels.Eigensolver;

/// <summary>What the lane and row solvers share.</summary>
internal static class Eigensolvers
{
    /// <summary>Beside a largest entry near 1, anything smaller counts as zero, so that no square underflows.</summary>
    public const double Negligible = 1e-70;

    /// <summary>A positive <paramref name="magnitude"/>, with the sign of <paramref name="sign"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T WithSignOf<T>(T magnitude, T sign)
        where T : unmanaged, ILanes<T> => magnitude | (sign & T.Of(-0.0));
}
