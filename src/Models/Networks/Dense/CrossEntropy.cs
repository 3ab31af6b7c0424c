using static TorchSharp.torch;

namespace SpdBench.Models.Networks.Dense;

internal static class CrossEntropy
{
    /// <summary>The sum over examples of −Σ q log softmax(logits), where q is <paramref name="smoothing"/> spread evenly, and the rest on the true class.</summary>
    public static Tensor Sum(Tensor logits, int[] labels, double smoothing = 0)
    {
        var logs = logits.log_softmax(1);
        var truths = tensor(Array.ConvertAll(labels, label => (long)label), [labels.Length, 1], device: logits.device);
        return (logs.gather(1, truths).sum() * (smoothing - 1)) - (logs.sum() * (smoothing / logits.shape[1]));
    }
}
