using System.Text;
using System.Text.Json;
using SpdBench.Models.Networks.Optimizers;
using SpdBench.Models.Networks.Torch;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks.Training;

/// <summary>Reads the two kinds of checkpoint that release 0.1.0 wrote.</summary>
internal static class ReleasedCheckpoints
{
    /// <summary><c>spdnet</c>, between two epochs: its state, which still has that form, and then the curve as JSON.</summary>
    public static TrainingProgress OfSpdNet(Stream stream, ILearner learner, int batchesPerEpoch)
    {
        learner.Load(stream);
        var curve = JsonSerializer.Deserialize<List<TrainingPoint>>(stream)!;
        return new() { Curve = curve, Steps = (long)curve.Count * batchesPerEpoch };
    }

    /// <summary>
    /// <c>cnn</c> and <c>spdtransnet</c>, after any batch: the history as JSON, the steps, all weights, all first moments and all
    /// second moments. <c>spdtransnet</c> adds its best score, the validations since, and its best weights.
    /// </summary>
    public static TrainingProgress OfTorchNetwork(Stream stream, Optimizer optimizer)
    {
        using var reader = new BinaryReader(stream, Encoding.UTF8, leaveOpen: true);
        var (curve, sums) = JsonSerializer.Deserialize<History>(reader.ReadString())!;
        var progress = new TrainingProgress
        {
            Curve = curve,
            Tally = new(sums.Examples, sums.Correct, sums.Loss),
            Seconds = sums.Seconds,
            Steps = reader.ReadInt64(),
        };

        TensorState.Read(reader, optimizer.States.Select(state => state.Weight.Value));
        TensorState.Read(reader, optimizer.States.Select(state => state.Moments[0]));
        TensorState.Read(reader, optimizer.States.Select(state => state.Moments[1]));
        foreach (var state in optimizer.States)
        {
            state.Steps = progress.Steps;
        }

        if (stream.Position < stream.Length)
        {
            var score = reader.ReadDouble();
            progress.SinceBest = reader.ReadInt32();
            progress.BestWeights = CheckpointFormat.ReadBlock(reader);
            progress.BestScore = progress.BestWeights.Length > 0 ? score : null;
        }

        return progress;
    }

    private sealed record Sums(int Examples, int Correct, double Loss, double Seconds);

    private sealed record History(List<TrainingPoint> Curve, Sums Tally);
}
