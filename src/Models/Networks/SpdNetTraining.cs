using System.Diagnostics;
using System.Numerics.Tensors;
using System.Text.Json;
using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Geometry.Riemannian;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks;

/// <summary>The epochs of one fit: shuffling, the learning curve, and checkpoints between epochs.</summary>
internal sealed class SpdNetTraining(SpdNet options, SpdNetwork network, SampleSet train, FitContext context)
{
    private readonly List<TrainingPoint> _curve = [];
    private readonly List<int[]> _lastPredictions = [];
    private readonly double[]? _weights = train.Labels.Weights is { } weights && weights.Average() is var mean ? [.. weights.Select(weight => weight / mean)] : null;

    public void Run(RandomState random)
    {
        Resume();
        for (var epoch = 1; epoch <= options.Epochs; epoch++)
        {
            // Epochs before a checkpoint still draw their order, which brings the generator to where it was.
            var order = random.Permutation(train.Count);
            if (epoch > _curve.Count)
            {
                Add(SpdNet.Guard($"in epoch {epoch}", () => Epoch(epoch, order)));
                if (epoch > options.Epochs - LastEpochs.Count)
                {
                    PredictAfterEpoch();
                }

                if (epoch < options.Epochs && context.Checkpoints is { IsDue: true } checkpoints)
                {
                    checkpoints.Save(Save);
                }
            }
        }

        if (_lastPredictions.Count == Math.Min(options.Epochs, LastEpochs.Count))
        {
            context.LastEpochs?.Take(_lastPredictions);
        }
    }

    private void PredictAfterEpoch()
    {
        try
        {
            if (context.LastEpochs?.Samples.Value is { } samples)
            {
                var logits = network.Logits(samples, context.Cancellation);
                _lastPredictions.Add(ClassScores.Best(new DenseMatrix(samples.Count, train.Labels.Classes.Count, logits)));
            }
        }
        catch (ArithmeticException)
        {
            // Test samples must not end the training; the run then has no predictions of its last epochs.
        }
    }

    private TrainingPoint Epoch(int epoch, int[] order)
    {
        var (started, loss, correct) = (Stopwatch.GetTimestamp(), 0.0, 0);
        for (var first = 0; first < order.Length; first += options.BatchSize)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var rows = order.AsMemory(first, Math.Min(options.BatchSize, order.Length - first));
            var batch = network.Train(train, rows, _weights);
            (loss, correct) = (loss + (batch.Loss * rows.Length), correct + batch.Correct);
        }

        var seconds = Stopwatch.GetElapsedTime(started).TotalSeconds;
        Dictionary<string, double> values = new() { ["train_loss"] = loss / order.Length, ["train_accuracy"] = (double)correct / order.Length };
        if (context.Validation is { Count: > 0, Labels.Labels: { } labels } validation)
        {
            (values["validation_loss"], values["validation_accuracy"]) = Score(network.Logits(validation, context.Cancellation), labels);
        }

        return new(epoch, options.Epochs, seconds, values);
    }

    private static (double Loss, double Accuracy) Score(double[] logits, int[] labels)
    {
        var (loss, correct) = (0.0, 0.0);
        foreach (var (row, label) in logits.Chunk(logits.Length / labels.Length).Zip(labels))
        {
            correct += TensorPrimitives.IndexOfMax(row) == label ? 1 : 0;
            loss += -row[label] + ClassScores.Softmax(row);
        }

        return (loss / labels.Length, correct / labels.Length);
    }

    private void Add(TrainingPoint point)
    {
        _curve.Add(point);
        context.Report(point);
    }

    private void Save(Stream stream)
    {
        network.Save(stream);
        JsonSerializer.Serialize(stream, _curve);
        if (_lastPredictions.Count > 0)
        {
            JsonSerializer.Serialize(stream, _lastPredictions);
        }
    }

    private void Resume()
    {
        using var stream = context.Checkpoints?.OpenLatest();
        if (stream is null)
        {
            return;
        }

        network.Load(stream);
        using var rest = new MemoryStream();
        stream.CopyTo(rest);
        var json = new Utf8JsonReader(rest.ToArray(), new JsonReaderOptions { AllowMultipleValues = true });
        JsonSerializer.Deserialize<List<TrainingPoint>>(ref json)!.ForEach(Add);
        if (json.Read())
        {
            _lastPredictions.AddRange(JsonSerializer.Deserialize<int[][]>(ref json)!);
        }
    }
}
