using System.Runtime.InteropServices;
using SpdBench.Datasets.Samples;
using SpdBench.Models.Networks.Torch;
using TorchSharp;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Algebra;

/// <summary>The plain path: libtorch's own operations, on the CPU or a GPU. Its dispose scopes tie it to the thread that made it.</summary>
internal sealed class TorchBackend : Backend
{
    private readonly DisposeScope _kept;
    private readonly DisposeScope _step;

    public TorchBackend(string device)
    {
        Device = TorchRuntime.Open(device);
        (_kept, _step) = (NewDisposeScope(), NewDisposeScope());
    }

    public Device Device { get; }

    public override Batch Upload(ReadOnlySpan<double> values, int count, int rows, int columns) => new TorchBatch(this, ToTensor(values, count, rows, columns));

    public override Batch Samples(SampleSet samples, ReadOnlyMemory<int> rows)
    {
        var (size, n) = (samples.Shape.Size, samples.Shape.Dims[0]);
        var host = empty([rows.Length, n, n], float64, CPU);
        var values = Values(host);
        for (var k = 0; k < rows.Length; k++)
        {
            samples[rows.Span[k]].CopyTo(values[(k * size)..]);
        }

        return new TorchBatch(this, host.to(Device));
    }

    public override Batch Keep(int rows, int columns, ReadOnlySpan<double> values = default) =>
        new TorchBatch(this, _step.MoveToOuter(values.IsEmpty ? zeros([1, rows, columns], float64, Device) : ToTensor(values, 1, rows, columns)));

    public override void EndStep() => _step.DisposeEverything();

    public override void Dispose()
    {
        _step.Dispose();
        _kept.Dispose();
    }

    public Tensor ToTensor(ReadOnlySpan<double> values, params long[] shape)
    {
        var host = empty(shape, float64, CPU);
        values.CopyTo(Values(host));
        return host.to(Device);
    }

    /// <summary>A tensor's values in row order; for a contiguous tensor on the CPU, its own memory.</summary>
    public static Span<double> Values(Tensor tensor) => MemoryMarshal.Cast<byte, double>(tensor.cpu().contiguous().bytes);
}
