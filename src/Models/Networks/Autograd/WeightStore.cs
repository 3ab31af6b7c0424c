using SpdBench.Datasets.Numerics;
using SpdBench.Models.Networks.Optimizers;
using SpdBench.Models.Networks.Torch;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>A learned tensor.</summary>
/// <param name="Manifold">Where its last two dimensions must stay; null for free entries.</param>
/// <param name="Decays">Whether weight decay pulls it towards zero.</param>
internal sealed record Weight(Tensor Value, Manifold? Manifold = null, bool Decays = true)
{
    /// <summary>Puts it back into its set, in place: at the start, and after each step.</summary>
    public Action<Tensor>? Constrain { get; init; }
}

/// <summary>
/// Owns a network's lasting tensors. Initial values are drawn on the host, and so are the same on every device.
/// </summary>
/// <param name="type">The precision of the tensors that name none.</param>
internal sealed class WeightStore(ComputeDevice device, ScalarType type) : IDisposable
{
    private readonly OrderedDictionary<string, Weight> _learned = [];
    private readonly OrderedDictionary<string, Tensor> _statistics = [];
    private readonly List<Tensor> _owned = [];

    public ComputeDevice Device => device;

    public ScalarType Type => type;

    /// <summary>In the order in which they were made.</summary>
    public IReadOnlyList<Weight> Learned => _learned.Values;

    /// <summary>
    /// What is saved with the weights but not learned, such as running means; in the order in which they were made.
    /// </summary>
    public IReadOnlyList<Tensor> Statistics => _statistics.Values;

    /// <summary>All that predictions depend on.</summary>
    public IEnumerable<Tensor> Saved => Learned.Select(weight => weight.Value).Concat(Statistics);

    public Tensor this[string name] => _learned.TryGetValue(name, out var weight) ? weight.Value : _statistics[name];

    public static int Count(long[] shape) => checked((int)shape.Aggregate(1L, (count, length) => count * length));

    /// <summary>A learned tensor, uniform on ± <paramref name="bound"/>.</summary>
    public Tensor Uniform(string name, RandomState random, double bound, params long[] shape) =>
        Learn(name, new(Fixed(InitialValues.Uniform(random, Count(shape), bound), shape)));

    /// <summary>A learned vector whose entries all start at <paramref name="value"/>.</summary>
    public Tensor Filled(string name, double value, int length) =>
        Learn(name, new(Fixed([.. Enumerable.Repeat(value, length)], length)));

    /// <summary>A constant.</summary>
    public Tensor Fixed(double[] values, params long[] shape) => Fixed(values, type, shape);

    public Tensor Fixed(
        double[] values, ScalarType precision, params long[] shape) => Own(device.Upload(values, precision, shape));

    public Tensor Zeros(ScalarType precision, params long[] shape) => Own(zeros(shape, precision, device.Torch));

    /// <param name="weight">Its tensor is one of this store's.</param>
    public Tensor Learn(string name, Weight weight)
    {
        if (weight.Constrain is { } constrain)
        {
            using var scope = NewDisposeScope();
            constrain(weight.Value);
        }

        weight.Value.requires_grad = true;
        _learned.Add(name, weight);
        return weight.Value;
    }

    /// <summary>Makes one of this store's tensors a statistic.</summary>
    public Tensor Track(string name, Tensor statistic)
    {
        _statistics.Add(name, statistic);
        return statistic;
    }

    /// <summary>The values of <see cref="Saved"/>, in managed memory.</summary>
    public byte[] Snapshot()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        TensorState.Write(writer, Saved);
        return stream.ToArray();
    }

    public void Restore(byte[] snapshot)
    {
        using var reader = new BinaryReader(new MemoryStream(snapshot));
        TensorState.Read(reader, Saved);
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
}
