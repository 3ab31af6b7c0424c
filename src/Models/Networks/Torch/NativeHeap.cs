using System.Runtime.InteropServices;

namespace SpdBench.Models.Networks.Torch;

/// <summary>
/// libtorch takes each CPU tensor from malloc, and glibc gives large blocks back to the system as soon as they are free. Training
/// then faults every page in again at every step, which on a virtual machine can cost more than the arithmetic.
/// </summary>
internal static unsafe class NativeHeap
{
    private const int TrimThreshold = -1;
    private const int TopPad = -2;
    private const int MaxMappings = -4;

    // A thread's heap grows in pieces of this size, and a piece is dropped unless the padding is as large.
    private const int HeapPieceBytes = 64 << 20;

    /// <summary>Makes malloc keep freed memory for reuse. It does nothing with another C library.</summary>
    public static void Keep()
    {
        if (Find("mallopt") is { } address)
        {
            var set = (delegate* unmanaged<int, int, int>)address;
            _ = (set(TrimThreshold, int.MaxValue), set(TopPad, HeapPieceBytes), set(MaxMappings, 0));
        }
    }

    /// <summary>Gives the free pages back, so that an idle worker does not hold its largest run's memory.</summary>
    public static void Release()
    {
        if (Find("malloc_trim") is { } address)
        {
            _ = ((delegate* unmanaged<nuint, int>)address)(0);
        }
    }

    private static nint? Find(string function) =>
        OperatingSystem.IsLinux() && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), function, out var address)
            ? address
            : null;
}
