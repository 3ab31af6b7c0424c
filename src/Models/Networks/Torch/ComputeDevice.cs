using System.Runtime.InteropServices;
using SpdBench.Models.Pipelines;
using TorchSharp;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Torch;

/// <summary>
/// The device of one fit, and its memory. Values reach it by <see cref="Upload(Tensor)"/> and leave by <see cref="Download"/>.
/// </summary>
internal sealed class ComputeDevice
{
    /// <summary>For a device that does not say.</summary>
    private const long AssumedMemoryBytes = 8L << 30;

    // Shares of the memory. The rest is for the weights, the optimiser and libtorch itself.
    private const double DataShare = 0.4;
    private const double ActivationShare = 0.4;

    private readonly long _memoryBytes;
    private long _dataBytes;

    private ComputeDevice(Device device, long memoryBytes)
    {
        Torch = device;
        _memoryBytes = memoryBytes;
    }

    public Device Torch { get; }

    public bool IsHost => Torch.type == DeviceType.CPU;

    /// <summary>It does not load libtorch.</summary>
    public static bool IsCpu(string name) => name != LazyDevice.Name && TorchRuntime.CudaIndex(name) is null;

    /// <summary>Readies the calling thread to compute on the context's device, with its number of threads.</summary>
    public static ComputeDevice Open(FitContext context)
    {
        var device = context.Device == LazyDevice.Name ? LazyDevice.Open() : TorchRuntime.Open(context.Device);
        set_num_threads(context.Threads);
        var reported = device.type == DeviceType.CUDA ? CudaDriver.MemoryBytes(device.index) : null;
        return new(device, context.DeviceMemoryBytes ?? reported ?? AssumedMemoryBytes);
    }

    /// <summary>The values of a contiguous tensor of doubles on the CPU, where they lie.</summary>
    public static Span<double> Doubles(Tensor tensor) => MemoryMarshal.Cast<byte, double>(tensor.bytes);

    /// <summary>Whether <see cref="Doubles"/> can read a tensor.</summary>
    public static bool HasDoubles(Tensor tensor) =>
        tensor is { device_type: DeviceType.CPU, dtype: ScalarType.Float64 } && tensor.is_contiguous();

    /// <summary>A tensor's values in row order. It waits for the device.</summary>
    public static double[] Download(Tensor tensor)
    {
        using var scope = NewDisposeScope();
        return tensor.numel() == 0 ? [] : Doubles(tensor.detach().cpu().to(ScalarType.Float64).contiguous()).ToArray();
    }

    /// <summary>CUDA stages a copy from ordinary memory before it returns, so the host need not wait for it.</summary>
    public Tensor Upload(Tensor host) => host.to(Torch.type, Torch.index, non_blocking: true);

    public Tensor Upload(ReadOnlySpan<double> values, ScalarType type, params long[] shape)
    {
        using var scope = NewDisposeScope();
        var host = empty(shape, ScalarType.Float64, CPU);
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, host.numel());
        if (!values.IsEmpty)
        {
            values.CopyTo(Doubles(host));
        }

        return Upload(host.to(type)).MoveToOuterDisposeScope();
    }

    /// <summary>Says that a step of training has been given to the device. A GPU has started on it already.</summary>
    public void EndStep()
    {
        if (Torch.type == LazyDevice.Type)
        {
            LazyDevice.RunRecorded();
        }
    }

    /// <summary>Whether so much more data may stay on the device. A CPU reads its data where they lie.</summary>
    public bool TryReserve(long bytes)
    {
        if (IsHost || _dataBytes + bytes > DataShare * _memoryBytes)
        {
            return false;
        }

        _dataBytes += bytes;
        return true;
    }

    /// <summary>How many examples of a batch should go through at a time.</summary>
    /// <param name="exampleBytes">What the backward pass keeps for one.</param>
    /// <param name="hostBytes">What they may take together on a CPU.</param>
    public int MicroBatch(int batchSize, double exampleBytes, double hostBytes) =>
        (int)Math.Clamp((IsHost ? hostBytes : ActivationShare * _memoryBytes) / exampleBytes, 1, batchSize);
}
