using SpdBench.Datasets.Numerics;
using SpdBench.Datasets.Samples;
using SpdBench.Models.Pipelines;

namespace SpdBench.Models.Networks.Training;

/// <summary>
/// Keep the weights of the best validation score, and stop after <paramref name="Patience"/> validations without a better one.
/// </summary>
internal sealed record Selection(ValidationMetric Metric, int Patience = int.MaxValue);

/// <summary>What differs between the trainings of two networks.</summary>
/// <param name="Name">The step's name, for messages.</param>
/// <param name="Examples">How many there are in an epoch. The last batch may be short.</param>
internal sealed record TrainingPlan(string Name, int Examples, int BatchSize, int Epochs)
{
    public const string UsualAdvice = "Lower the learning rate.";

    /// <summary>The order of the examples in each epoch. A resumed run draws the earlier orders again.</summary>
    public required IEnumerable<int[]> Orders { get; init; }

    /// <summary>The learning rate of an epoch, counted from 0.</summary>
    public required Func<int, double> Rate { get; init; }

    public bool Classifies { get; init; } = true;

    /// <summary>Points of the learning curve in an epoch. Each has a validation.</summary>
    public int PointsPerEpoch { get; init; } = 1;

    /// <summary>Evaluates the validation set, and gives its truth too; null if there is none.</summary>
    public Func<(NetworkOutputs Outputs, SampleLabels Truth)>? Validate { get; init; }

    /// <summary>Null to keep the last weights. It needs <see cref="Validate"/>.</summary>
    public Selection? Selection { get; init; }

    /// <summary>Evaluates any samples, for <see cref="FitContext.LastEpochs"/>.</summary>
    public Func<SampleSet, NetworkOutputs>? Evaluate { get; init; }

    /// <summary>Loads a checkpoint of release 0.1.0, which has no header. Null for a step that is newer.</summary>
    public Func<Stream, TrainingProgress>? ReadReleased { get; init; }

    /// <summary>What usually mends a numerical breakdown.</summary>
    public string Advice { get; init; } = UsualAdvice;

    public int BatchesPerEpoch => (int)(((long)Examples + BatchSize - 1) / BatchSize);

    public Autograd.TrainingMoment MomentOf(long step, int examples) =>
        new((int)(step / BatchesPerEpoch), (double)examples / Math.Min(BatchSize, Examples));

    /// <summary>Orders from one generator, one after another.</summary>
    public static IEnumerable<int[]> Shuffles(RandomState random, int examples) =>
        Enumerable.InfiniteSequence(0, 1).Select(_ => random.Permutation(examples));

    /// <summary>Orders from a stream of their own for each epoch.</summary>
    public static IEnumerable<int[]> Shuffles(uint seed, int examples) =>
        Enumerable.InfiniteSequence(0, 1).Select(epoch => Streams.Random(seed, Purpose.Order, epoch).Permutation(examples));

    /// <summary>The same plan, for a network that takes each sample alone.</summary>
    public TrainingPlan Evaluating(Func<SampleSet, NetworkOutputs> evaluate, SampleSet? validation)
    {
        var labelled = validation is { Count: > 0, Labels: { Labels: not null } or { Targets: not null } };
        return this with { Evaluate = evaluate, Validate = labelled ? () => (evaluate(validation!), validation!.Labels) : null };
    }
}
