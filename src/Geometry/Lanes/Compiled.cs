using System.Runtime.CompilerServices;

[module: SkipLocalsInit]

namespace SpdBench.Geometry.Lanes;

internal static class Compiled
{
    /// <summary>
    /// Optimised from the first call, and never merged into a caller, where the compiler would run out of budget to inline the
    /// lane operators.
    /// </summary>
    public const MethodImplOptions AsKernel = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
}
