using SpdBench.Datasets.Numerics;
using SpdBench.Models.Networks.Dense;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Sleep;

/// <summary>Trains SPDTransNet until its macro F1 on the validation nights stops rising.</summary>
/// <param name="examples">The windows of a pass, by their central epochs.</param>
/// <param name="validation">Null to train for every pass, and keep the last weights.</param>
internal sealed class StagingTraining(SpdTransNet step, StagingModel model, NightSet train, Target[] examples, NightSet? validation, FitContext context)
    : Training(new DecayedAdam(model.Weights, step.WeightDecay), examples.Length, step.BatchSize, step.MaxPasses, context)
{
    private readonly uint _seed = context.Seed;
    private readonly Target[] _validated = validation?.Targets(step.Length / 2, "validation") ?? [];
    private byte[] _best = [];
    private double _bestScore = -1;
    private int _sinceBest;

    /// <summary>The weights with the best validation score; without validation, the last.</summary>
    public byte[] BestWeights => _best.Length > 0 ? _best : model.Weights.Snapshot();

    protected override bool HasStopped => _sinceBest >= step.Patience;

    protected override int BatchesPerPoint => Math.Max(1, BatchesPerPass / step.ValidationsPerPass);

    /// <summary>Every target, and draws with replacement from each smaller class until it is as large as the largest.</summary>
    public static Target[] Rebalanced(Target[] targets, int[] labels, RandomState random)
    {
        var classes = targets.GroupBy(target => labels[target.Row]).OrderBy(group => group.Key).Select(group => group.ToArray()).ToList();
        var largest = classes.Max(members => members.Length);
        return [.. targets, .. classes.SelectMany(members => Enumerable.Range(0, largest - members.Length).Select(_ => members[random.Below(members.Length)]))];
    }

    /// <summary>The mean of 2TP / (2TP + FP + FN), over the classes that are true or predicted at least once.</summary>
    public static double MacroF1(int[] predicted, int[] truth) => predicted.Union(truth).Order().Average(label =>
        2.0 * predicted.Zip(truth).Count(pair => pair == (label, label)) / (predicted.AsSpan().Count(label) + truth.AsSpan().Count(label)));

    protected override void Accumulate(int[] batch) => model.InChunks(batch.Length, model.MicroBatch, (start, count) =>
    {
        var targets = Array.ConvertAll(batch[start..(start + count)], index => examples[index]);
        var logits = model.Network.Apply(model.Windows(train, targets), new Dropout(step.Dropout, _seed, Steps, start, count));
        Backward(logits, train.Stages(targets), step.LabelSmoothing, batch.Length);
    });

    protected override double Rate(int pass) => step.LearningRate * Math.Pow(step.RateDecay, pass);

    protected override void Validate(Dictionary<string, double> values)
    {
        if (validation is null)
        {
            return;
        }

        var (outputs, truth) = (model.Evaluate(validation, _validated), validation.Stages(_validated));
        outputs.Score(truth, values);
        var score = values["validation_macro_f1"] = MacroF1(outputs.Labels, truth);
        (_best, _bestScore, _sinceBest) = score > _bestScore ? (model.Weights.Snapshot(), score, 0) : (_best, _bestScore, _sinceBest + 1);
    }

    protected override void Write(BinaryWriter writer)
    {
        writer.Write(_bestScore);
        writer.Write(_sinceBest);
        writer.Write(_best.Length);
        writer.Write(_best);
    }

    protected override void Read(BinaryReader reader)
    {
        (_bestScore, _sinceBest, _best) = (reader.ReadDouble(), reader.ReadInt32(), new byte[reader.ReadInt32()]);
        reader.BaseStream.ReadExactly(_best);
    }
}
