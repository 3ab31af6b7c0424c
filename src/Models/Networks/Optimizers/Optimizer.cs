using SpdBench.Models.Networks.Autograd;
using SpdBench.Models.Networks.Torch;
using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Optimizers;

/// <summary>One weight, with what the optimiser remembers of it.</summary>
internal sealed class WeightState(Weight weight, Tensor[] moments)
{
    public Weight Weight => weight;

    public IReadOnlyList<Tensor> Moments => moments;

    /// <summary>The steps in which the loss depended on it.</summary>
    public long Steps { get; set; }
}

/// <summary>How a gradient moves a weight.</summary>
internal abstract record UpdateRule
{
    /// <summary>The shape of each moment that it keeps. They start at zero.</summary>
    public abstract IEnumerable<long[]> Moments(Weight weight);

    /// <summary>Changes the weight and its moments in place. It may overwrite the gradient.</summary>
    public abstract void Update(WeightState state, Tensor gradient, double rate);
}

/// <summary>Applies a rule to every weight of a network. All of its tensors lie on the network's device.</summary>
/// <param name="weightDecay">Added to each gradient, times its weight.</param>
internal sealed class Optimizer(WeightStore weights, UpdateRule rule, double weightDecay = 0)
{
    public IReadOnlyList<WeightState> States { get; } = [.. weights.Learned.Select(weight =>
        new WeightState(weight, [.. rule.Moments(weight).Select(shape => weights.Zeros(weight.Value.dtype, shape))]))];

    public void ClearGradients()
    {
        foreach (var state in States)
        {
            state.Weight.Value.grad = null;
        }
    }

    /// <summary>Applies the gradients that have accumulated. A weight that has none stays as it is.</summary>
    public void Step(double rate)
    {
        using var frozen = no_grad();
        foreach (var state in States)
        {
            using var scope = NewDisposeScope();
            if (state.Weight.Value.grad is not { } gradient)
            {
                continue;
            }

            if (weightDecay > 0 && state.Weight.Decays)
            {
                gradient.add_(state.Weight.Value, weightDecay);
            }

            state.Steps++;
            rule.Update(state, gradient, rate);
            state.Weight.Constrain?.Invoke(state.Weight.Value);
        }
    }

    public void Write(BinaryWriter writer)
    {
        foreach (var state in States)
        {
            writer.Write(state.Steps);
            TensorState.Write(writer, state.Moments);
        }
    }

    public void Read(BinaryReader reader)
    {
        foreach (var state in States)
        {
            state.Steps = reader.ReadInt64();
            TensorState.Read(reader, state.Moments);
        }
    }
}
