using System.Runtime.CompilerServices;

namespace SpdBench.Models.Networks;

internal static class Softmax
{
    /// <summary>Turns one sample's logits into probabilities. Returns ln Σ exp, which less a logit is that class's cross-entropy.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Apply(Span<double> logits, out int best)
    {
        best = 0;
        for (var i = 1; i < logits.Length; i++)
        {
            best = logits[i] > logits[best] ? i : best;
        }

        var (largest, sum) = (logits[best], 0.0);
        foreach (ref var logit in logits)
        {
            sum += logit = Math.Exp(logit - largest);
        }

        foreach (ref var logit in logits)
        {
            logit /= sum;
        }

        return largest + Math.Log(sum);
    }
}
