using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Pipelines;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace SpdBench.Models.Networks.Training;

/// <summary>A network learns (target − mean)/deviation, so that the target's unit does not matter.</summary>
internal sealed record TargetScale(double Mean, double Deviation)
{
    public static TargetScale Of(double[] targets)
    {
        var varies = targets.AsSpan().ContainsAnyExcept(targets[0]);
        return new(targets.Average(), varies ? TensorPrimitives.StdDev<double>(targets) : 1);
    }

    public double Standardize(double target) => (target - Mean) / Deviation;

    public double Restore(double output) => Mean + (Deviation * output);
}

/// <summary>What a network said of some examples, on the host.</summary>
internal sealed class NetworkOutputs
{
    /// <param name="scale">Null when the scores are logits.</param>
    /// <exception cref="ArithmeticException">The scores are not finite.</exception>
    public NetworkOutputs(DenseMatrix scores, TargetScale? scale = null)
    {
        if (scores.Rows > 0 && !TensorPrimitives.IsFiniteAll<double>(scores.Values))
        {
            throw new ArithmeticException(Breakdowns.Outputs);
        }

        Scores = scores;
        Scale = scale;
    }

    /// <summary>[examples, classes] logits, or [examples, 1] standardised targets.</summary>
    public DenseMatrix Scores { get; }

    public TargetScale? Scale { get; }

    public int[] Labels => ClassScores.Best(Scores);

    public Predictions ToPredictions() => Scale is null
        ? new() { Labels = Labels, Probabilities = ClassScores.Softmax(Scores).Values }
        : new() { Values = Array.ConvertAll(Scores.Values, Scale.Restore) };
}
