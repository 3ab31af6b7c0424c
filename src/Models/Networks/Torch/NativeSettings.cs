using System.Runtime.InteropServices;
using TorchSharp;

namespace SpdBench.Models.Networks.Torch;

/// <summary>
/// Settings of libtorch that TorchSharp does not offer, reached by the names that libtorch exports on Linux and macOS.
/// </summary>
internal static unsafe class NativeSettings
{
    /// <summary>
    /// Keeps convolutions to algorithms that give the same bits each time, in the precision that was asked for.
    /// </summary>
    public static void MakeDeterministic()
    {
        torch.backends.cudnn.allow_tf32 = false;
        Set("_ZN2at7Context21setDeterministicCuDNNEb", true);

        // It is chosen by the batch's size, and on some virtual machines it warns at every call.
        Set("_ZN2at7Context20setUserEnabledNNPACKEb", false);
    }

    /// <summary>The address of a function of libtorch, once TorchSharp has loaded it; 0 if there is none.</summary>
    public static nint Find(string symbol) =>
        NativeLibrary.TryLoad("torch_cpu", typeof(torch).Assembly, null, out var library)
        && NativeLibrary.TryGetExport(library, symbol, out var address) ? address : 0;

    private static void Set(string setter, bool value)
    {
        var context = (delegate* unmanaged<void*>)Find("_ZN2at13globalContextEv");
        var set = (delegate* unmanaged<void*, byte, void>)Find(setter);
        if (context is not null && set is not null)
        {
            set(context(), value ? (byte)1 : (byte)0);
        }
    }
}
