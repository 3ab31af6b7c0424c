using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using SpdBench.Geometry.Lanes;

namespace SpdBench.Geometry;

/// <summary>The vector instructions that the kernels use on this processor.</summary>
public static class Simd
{
    /// <summary>
    /// 512, 256 or 128. <c>DOTNET_EnableAVX512=0</c> and <c>DOTNET_EnableAVX2=0</c> in the environment narrow it.
    /// </summary>
    public static int VectorBits =>
        Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated && Avx.IsSupported ? 256 : 128;

    internal static bool Has32Registers => Avx512F.IsSupported || AdvSimd.Arm64.IsSupported;

    /// <summary>Runs a kernel on the widest lanes there are.</summary>
    internal static void Run<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel
    {
        switch (VectorBits)
        {
            case 512: kernel.Run<Lanes512>(); break;
            case 256: kernel.Run<Lanes256>(); break;
            default: kernel.Run<Lanes128>(); break;
        }
    }
}
