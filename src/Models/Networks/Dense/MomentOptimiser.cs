using SpdBench.Models.Networks.Torch;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Dense;

/// <summary>An optimiser that keeps two running means for each weight. Its state, with the weights, is all that a checkpoint needs of a network.</summary>
internal abstract class MomentOptimiser(WeightStore weights)
{
    private readonly Tensor[] _first = weights.Zeros();
    private readonly Tensor[] _second = weights.Zeros();

    public long Steps { get; private set; }

    private IEnumerable<Tensor> State => [.. weights.Learned, .. _first, .. _second];

    /// <summary>Applies the gradients that have accumulated, and clears them.</summary>
    public void Step(double rate)
    {
        Steps++;
        using var frozen = no_grad();
        foreach (var (index, weight) in weights.Learned.Index())
        {
            using var scope = NewDisposeScope();
            var gradient = weight.grad!;
            Update(weight, gradient, _first[index], _second[index], rate);
            gradient.zero_();
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Steps);
        TensorState.Write(writer, State);
    }

    public void Read(BinaryReader reader)
    {
        Steps = reader.ReadInt64();
        TensorState.Read(reader, State);
    }

    /// <summary>Changes one weight and its means in place. It may overwrite the gradient.</summary>
    protected abstract void Update(Tensor weight, Tensor gradient, Tensor first, Tensor second, double rate);
}
