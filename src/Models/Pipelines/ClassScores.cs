using System.Numerics.Tensors;
using SpdBench.Geometry.Riemannian;

namespace SpdBench.Models.Pipelines;

/// <summary>Turns [samples, classes] scores, higher meaning more likely, into predictions.</summary>
internal static class ClassScores
{
    /// <summary>
    /// The best class, the first on a tie. Of two classes, each one's decision value is its lead over the other.
    /// </summary>
    public static Predictions Decide(DenseMatrix scores) => new()
    {
        Labels = Best(scores),
        Decisions = scores.Columns == 2
            ? DenseMatrix.Create(scores.Rows, 2, (row, column) => scores[row, column] - scores[row, 1 - column]).Values
            : scores.Values,
    };

    public static int[] Best(DenseMatrix scores) =>
        [.. Enumerable.Range(0, scores.Rows).Select(row => TensorPrimitives.IndexOfMax(scores.Row(row)))];

    public static DenseMatrix Softmax(DenseMatrix scores)
    {
        var probabilities = scores.Copy();
        for (var row = 0; row < scores.Rows; row++)
        {
            Softmax(probabilities.Row(row));
        }

        return probabilities;
    }

    /// <summary>In place. Returns ln Σ exp, which less a score is that class's cross-entropy.</summary>
    public static double Softmax(Span<double> scores)
    {
        var largest = TensorPrimitives.Max(scores);
        var sum = 0.0;
        foreach (ref var score in scores)
        {
            sum += score = Math.Exp(score - largest);
        }

        TensorPrimitives.Divide(scores, sum, scores);
        return largest + Math.Log(sum);
    }
}
