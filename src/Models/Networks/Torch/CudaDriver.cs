using System.Runtime.InteropServices;

namespace SpdBench.Models.Networks.Torch;

/// <summary>Asks NVIDIA's driver for what TorchSharp cannot tell.</summary>
internal static unsafe class CudaDriver
{
    /// <summary>
    /// The whole memory and not the free, so that what else runs on the GPU does not change a result. Null if it is not told.
    /// </summary>
    public static long? MemoryBytes(int index)
    {
        if (!NativeLibrary.TryLoad(OperatingSystem.IsWindows() ? "nvcuda.dll" : "libcuda.so.1", out var driver))
        {
            return null;
        }

        var start = (delegate* unmanaged<uint, int>)NativeLibrary.GetExport(driver, "cuInit");
        var find = (delegate* unmanaged<int*, int, int>)NativeLibrary.GetExport(driver, "cuDeviceGet");
        var measure = (delegate* unmanaged<nuint*, int, int>)NativeLibrary.GetExport(driver, "cuDeviceTotalMem_v2");
        var device = 0;
        nuint bytes = 0;
        return start(0) == 0 && find(&device, index) == 0 && measure(&bytes, device) == 0 ? (long)bytes : null;
    }
}
