using SpdBench.Datasets.Numerics;
using SpdBench.Models.Networks.Torch;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Dense;

/// <summary>Owns a network's tensors, and names those that are learned. Initial values are drawn on the host, and so are the same on every device.</summary>
internal sealed class WeightStore(Device device, ScalarType type) : IDisposable
{
    private readonly OrderedDictionary<string, Tensor> _learned = [];
    private readonly List<Tensor> _owned = [];

    public Device Device { get; } = device;

    public ScalarType Type { get; } = type;

    /// <summary>In the order in which they were made.</summary>
    public IReadOnlyList<Tensor> Learned => _learned.Values;

    public Tensor this[string name] => _learned[name];

    /// <summary>A learned tensor, uniform on ± <paramref name="bound"/>.</summary>
    public Tensor Uniform(string name, RandomState random, double bound, params long[] shape)
    {
        var values = new double[shape.Aggregate(1L, (count, length) => count * length)];
        foreach (ref var value in values.AsSpan())
        {
            value = random.Uniform(-bound, bound);
        }

        return Learn(name, Fixed(values, shape));
    }

    /// <summary>A learned vector whose entries all start at <paramref name="value"/>.</summary>
    public Tensor Filled(string name, double value, int length) => Learn(name, Fixed([.. Enumerable.Repeat(value, length)], length));

    /// <summary>A tensor that is not learned.</summary>
    public Tensor Fixed(double[] values, params long[] shape)
    {
        using var scope = NewDisposeScope();
        return Own(tensor(values, shape).to(Type, Device, copy: true));
    }

    /// <summary>Zeros in the shape of each learned tensor, for an optimiser.</summary>
    public Tensor[] Zeros() => [.. Learned.Select(weight => Own(zeros(weight.shape, Type, Device)))];

    /// <summary>The learned values, in managed memory.</summary>
    public byte[] Snapshot()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        TensorState.Write(writer, Learned);
        return stream.ToArray();
    }

    public void Restore(byte[] snapshot)
    {
        using var reader = new BinaryReader(new MemoryStream(snapshot));
        TensorState.Read(reader, Learned);
    }

    public void Dispose()
    {
        _owned.ForEach(owned => owned.Dispose());
        NativeHeap.Release();
    }

    private Tensor Own(Tensor values)
    {
        _owned.Add(values.DetachFromDisposeScope());
        return values;
    }

    private Tensor Learn(string name, Tensor values)
    {
        values.requires_grad = true;
        _learned.Add(name, values);
        return values;
    }
}
