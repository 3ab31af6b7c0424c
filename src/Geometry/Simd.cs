using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace SpdBench.Geometry;

/// <summary>The vector instructions that the kernels use on this processor.</summary>
public static class Simd
{
    /// <summary>512, 256 or 128. <c>DOTNET_EnableAVX512=0</c> and <c>DOTNET_EnableAVX2=0</c> in the environment narrow it.</summary>
    public static int VectorBits => Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated && Avx.IsSupported ? 256 : 128;

    /// <summary>How many matrices of a batch are worked on at once.</summary>
    public static int Lanes => VectorBits / 64;

    internal static bool Has32Registers => Avx512F.IsSupported || AdvSimd.Arm64.IsSupported;
}
