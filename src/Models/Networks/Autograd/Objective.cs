using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Autograd;

/// <summary>What training minimises.</summary>
internal abstract record Objective
{
    /// <summary>
    /// The weighted sum of the examples' losses, as [1]: the lazy device makes a double of a scalar times a number.
    /// </summary>
    public abstract Tensor Sum(Tensor outputs, Tensor truths, Tensor? weights);
}

/// <summary>
/// −Σ q log softmax(logits), where q is <paramref name="Smoothing"/> spread evenly, and the rest on the true class.
/// </summary>
internal sealed record CrossEntropy(double Smoothing = 0) : Objective
{
    public override Tensor Sum(Tensor outputs, Tensor truths, Tensor? weights)
    {
        var classes = outputs.shape[1];
        var logs = outputs.log_softmax(1);
        if (weights is not null)
        {
            logs *= weights.to(logs.dtype).unsqueeze(1);
        }

        var isOther = truths.unsqueeze(1).ne(arange(classes, truths.dtype, truths.device));
        var own = logs.masked_fill(isOther, 0).sum(1);
        return (own.sum().reshape(1) * (Smoothing - 1)) - (logs.sum().reshape(1) * (Smoothing / classes));
    }
}

/// <summary>(output − target)².</summary>
internal sealed record SquaredError : Objective
{
    public override Tensor Sum(Tensor outputs, Tensor truths, Tensor? weights)
    {
        var squares = (outputs.select(1, 0) - truths.to(outputs.dtype)).square();
        return (weights is null ? squares : squares * weights.to(outputs.dtype)).sum().reshape(1);
    }
}
