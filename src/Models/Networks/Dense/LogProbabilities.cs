using SpdBench.Models.Pipelines;
using static TorchSharp.torch;
using TensorPrimitives = System.Numerics.Tensors.TensorPrimitives;

namespace SpdBench.Models.Networks.Dense;

/// <summary>What a network said of some examples, on the host: [examples, classes].</summary>
internal sealed class LogProbabilities(int classes)
{
    private readonly List<double[]> _rows = [];

    public IReadOnlyList<double[]> Rows => _rows;

    public int[] Labels => [.. _rows.Select(row => TensorPrimitives.IndexOfMax(row))];

    /// <exception cref="ArithmeticException">They are not finite.</exception>
    public void Add(Tensor logits)
    {
        var values = logits.to(float64, CPU).log_softmax(1).data<double>().ToArray();
        _rows.AddRange(TensorPrimitives.IsFiniteAll<double>(values) ? values.Chunk(classes) : throw new ArithmeticException("The network's output is no longer finite. Lower the learning rate."));
    }

    public Predictions ToPredictions() => new() { Labels = Labels, Probabilities = [.. _rows.SelectMany(row => row).Select(Math.Exp)] };

    /// <summary>Adds the loss and the accuracy on a validation set to a point of the curve.</summary>
    public void Score(int[] truth, Dictionary<string, double> values)
    {
        values["validation_loss"] = -_rows.Zip(truth).Average(pair => pair.First[pair.Second]);
        values["validation_accuracy"] = Labels.Zip(truth).Average(pair => pair.First == pair.Second ? 1.0 : 0);
    }
}
