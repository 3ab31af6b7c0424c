using System.Globalization;
using System.Reflection;
using System.Runtime.InteropServices;
using SpdBench.Inputs;
using TorchSharp;

namespace SpdBench.Models.Networks.Torch;

/// <summary>What loading libtorch found.</summary>
/// <param name="Version">Null if it did not load.</param>
/// <param name="Problem">Why it did not load, and what to do.</param>
public sealed record TorchStatus(string? Version, int CudaDevices, string? Problem);

/// <summary>The one door to libtorch. Nothing loads it before a method here is called.</summary>
public static class TorchRuntime
{
    private static readonly Lazy<TorchStatus> Loaded = new(Load);
    private static readonly string[] OutOfMemoryPhrases = ["out of memory", "STATUS_ALLOC_FAILED", "can't allocate memory"];

    private static readonly string[] LibraryNames = ["libtorch_cpu.so", "libtorch_cpu.dylib", "torch_cpu.dll"];

    /// <summary>The steps that cannot run without it. <c>spdnet</c> on a CPU can.</summary>
    internal static IReadOnlyList<string> Steps { get; } = ["cnn", "network", "spdtransnet"];

    /// <summary>Whether its library lies beside the program, as it does in every build of the command that has it.</summary>
    internal static bool IsInstalled => LibraryNames.Any(name => File.Exists(Path.Combine(AppContext.BaseDirectory, name)));

    /// <summary>Loads libtorch and says what it can do. It does not throw.</summary>
    public static TorchStatus Probe() => Loaded.Value;

    /// <summary>Readies the calling thread to compute alone on <c>cpu</c> or <c>cuda:K</c>.</summary>
    /// <exception cref="PlatformNotSupportedException">This machine has no such device, or libtorch does not load.</exception>
    public static torch.Device Open(string device)
    {
        var index = CudaIndex(device);
        var status = Probe();
        if (status.Problem is { } problem)
        {
            throw new PlatformNotSupportedException(problem);
        }

        // OpenMP keeps this setting for each thread. One thread to a run keeps slots apart and sums in one order.
        // A thread's first question makes it adopt the process's latest setting, so that must come before ours.
        _ = torch.get_num_threads();
        torch.set_num_threads(1);
        return index switch
        {
            null => torch.CPU,
            { } found when found < status.CudaDevices => new torch.Device(DeviceType.CUDA, found),
            _ => throw new PlatformNotSupportedException(status.CudaDevices == 0
                ? $"The device '{device}' was asked for, but CUDA is not available. "
                    + "It needs an NVIDIA driver and a build with -p:Torch=cuda; or use the device cpu."
                : $"The device '{device}' was asked for, but the CUDA devices here are numbered 0 to {status.CudaDevices - 1}."),
        };
    }

    /// <summary>K for <c>cuda:K</c>, 0 for <c>cuda</c>, and null for <c>cpu</c>. It does not load libtorch.</summary>
    /// <exception cref="InputException">The name is none of these.</exception>
    public static int? CudaIndex(string device) => device.Trim().ToLowerInvariant().Split(':') switch
    {
        ["cpu"] => null,
        ["cuda"] => 0,
        ["cuda", var number] when int.TryParse(number, NumberStyles.None, CultureInfo.InvariantCulture, out var index) => index,
        _ => throw new InputException($"'{device}' is not a device. Use cpu, or cuda:K for the GPU numbered K."),
    };

    /// <summary>
    /// Whether libtorch could not have the memory that it asked a device for. TorchSharp passes on only the message.
    /// </summary>
    internal static bool IsOutOfMemory(Exception error) =>
        error is ExternalException && OutOfMemoryPhrases.Any(phrase => error.Message.Contains(phrase, StringComparison.Ordinal));

    private static TorchStatus Load()
    {
        // TorchSharp would print its search, and copy whatever libtorch NuGet's cache has into the command's folder.
        if (!IsInstalled && Assembly.GetEntryAssembly()?.GetName().Name == "spdbench")
        {
            return new(null, 0, "libtorch is not here. Networks need it: install the second wheel or archive, spdbench-torch.");
        }

        try
        {
            torch.InitializeDeviceType(DeviceType.CPU);
            NativeSettings.MakeDeterministic();
            return new(torch.__version__, torch.cuda.is_available() ? torch.cuda.device_count() : 0, null);
        }
        catch (Exception error)
            when (error is TypeInitializationException or NotSupportedException or DllNotFoundException or BadImageFormatException)
        {
            var cause = error.GetBaseException().Message.Split('\n')[0].Trim();
            return new(
                null,
                0,
                "libtorch did not load. Networks need it: install the second wheel or archive, spdbench-torch. A program "
                + $"of your own needs this platform's libtorch package, as build/Torch.targets adds it. TorchSharp says: {cause}");
        }
    }
}
