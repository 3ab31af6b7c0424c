using TorchSharp;

namespace SpdBench.Models.Networks.Torch;

/// <summary>
/// libtorch's lazy device, which stands in for a GPU where there is none: it computes on the CPU, but refuses to mix its tensors
/// with the CPU's, as CUDA does. Only one thread of a process may use it at a time.
/// </summary>
internal static unsafe class LazyDevice
{
    public const string Name = "lazy";
    public const DeviceType Type = (DeviceType)17;

    private static readonly Lazy<nint> Synchronize = new(() => Find(
        "_ZN5torch4lazy17LazyGraphExecutor20SyncLiveTensorsGraphEPKNS0_13BackendDeviceEN3c108ArrayRef"
        + "INSt7__cxx1112basic_stringIcSt11char_traitsIcESaIcEEEEEb"));

    private static readonly Lazy<nint> Executor = new(() =>
    {
        ((delegate* unmanaged<void>)Find("_ZN5torch4lazy22InitTorchScriptBackendEv"))();
        return ((delegate* unmanaged<nint>)Find("_ZN5torch4lazy17LazyGraphExecutor3GetEv"))();
    });

    /// <summary>
    /// True during <see cref="RunRecorded"/>: the operations that libtorch then calls are the device's own work.
    /// </summary>
    public static bool IsRunning { get; private set; }

    /// <exception cref="PlatformNotSupportedException">This libtorch does not export it.</exception>
    public static torch.Device Open()
    {
        TorchRuntime.Open("cpu");
        _ = Executor.Value;

        // For the calling thread. Its graphs run a few times each, so optimising them would take longer than it saves.
        ((delegate* unmanaged<byte, void>)Find("_ZN5torch3jit24setGraphExecutorOptimizeEb"))(0);
        return new(Type, 0);
    }

    /// <summary>Computes every live tensor. Without this, each later result would be compiled from the first step on.</summary>
    public static void RunRecorded()
    {
        IsRunning = true;
        ((delegate* unmanaged<nint, nint, nint, nint, byte, void>)Synchronize.Value)(Executor.Value, 0, 0, 0, 1);
        IsRunning = false;
    }

    private static nint Find(string symbol) => NativeSettings.Find(symbol) is not 0 and var address
        ? address
        : throw new PlatformNotSupportedException("libtorch's lazy device cannot be started on this platform.");
}
