using System.Text.Json.Nodes;
using SpdBench.Datasets.Samples;
using SpdBench.Models.External;

namespace SpdBench.Models.Pipelines;

/// <summary>What a step may use while it learns. The defaults suit a plain call from C#.</summary>
public sealed record FitContext
{
    /// <summary>The source of all the run's randomness.</summary>
    public uint Seed { get; init; }

    /// <summary><c>cpu</c> or <c>cuda:K</c>.</summary>
    public string Device { get; init; } = "cpu";

    /// <summary>
    /// The threads that a network may compute on. More than one can change its rounding, as another device does.
    /// </summary>
    public int Threads { get; init; } = 1;

    /// <summary>Samples for learning curves and early stopping, already through the earlier steps. Never test samples.</summary>
    public SampleSet? Validation { get; init; }

    /// <summary>
    /// The subjects and sessions of the samples that will be tested, without their truth: whom <c>rotate</c> and
    /// <c>mdwm</c> adapt to.
    /// </summary>
    public SampleLabels? Tested { get; init => field = value?.WithoutTruth(); }

    /// <summary>
    /// Scores predictions against the truth by the sweep's headline metric, higher being better; null for accuracy or R².
    /// </summary>
    public Func<Predictions, SampleLabels, double>? Score { get; init; }

    /// <summary>A folder that outlives the run, for large results named by their content.</summary>
    public string? CacheFolder { get; init; }

    /// <summary>The programs that the <c>external</c> step may run here.</summary>
    public ExternalPrograms Programs { get; init; } = ExternalPrograms.None;

    public ICheckpoints? Checkpoints { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>Takes a warning, which the run's page and the terminal show.</summary>
    public Action<string> Warn { get; init; } = _ => { };

    public Action<string> Log { get; init; } = _ => { };

    /// <summary>Takes something that was chosen from the data, by name: the channels kept, the tuned parameters.</summary>
    public Action<string, JsonNode> Record { get; init; } = (_, _) => { };

    /// <summary>Takes each point of the learning curve. After a resume, the earlier points are given again first.</summary>
    public Action<TrainingPoint> Report { get; init; } = _ => { };

    /// <summary>
    /// Asks for predictions after each of the last epochs. A pipeline passes it only to a last step that can give them.
    /// </summary>
    internal LastEpochs? LastEpochs { get; init; }

    /// <summary>
    /// Called by a step that is faster on the CPU, and goes there. Null if the step must stay on <see cref="Device"/>.
    /// </summary>
    internal Action? LeaveDevice { get; init; }

    /// <summary>A network stops after this epoch, short of its last, and leaves a checkpoint to go on from.</summary>
    internal int? StopAfterEpoch { get; init; }

    /// <summary>The paths of the stored files that the steps refer to, each named by its hash: lead fields.</summary>
    internal IReadOnlyList<string> StoredFiles { get; init; } = [];

    /// <summary>Takes the training time that a checkpoint brings from earlier attempts.</summary>
    internal Action<double> Resume { get; init; } = _ => { };

    /// <summary>Whether <see cref="Score"/> is known to be a mean over samples, as accuracy is.</summary>
    internal bool ScoreIsSampleMean { get; init; }

    /// <summary>Stands in for what the device says of its memory.</summary>
    internal long? DeviceMemoryBytes { get; init; }

    /// <summary>Whether the score may go wrong on samples that lack a class or a range of targets.</summary>
    internal bool ScoreNeedsVariedTruth(SampleLabels labels) => Score is null ? labels.Labels is null : !ScoreIsSampleMean;
}

/// <param name="Epoch">Passes over the training set so far; fractional within a pass.</param>
/// <param name="PlannedEpochs">The most passes there will be.</param>
/// <param name="Seconds">Training time since the point before, validation left out.</param>
/// <param name="Values"><c>train_loss</c>, <c>train_accuracy</c>, <c>validation_loss</c> and the like.</param>
public sealed record TrainingPoint(
    double Epoch, double PlannedEpochs, double Seconds, IReadOnlyDictionary<string, double> Values);

/// <summary>Lets long training go on, with the same bits, after its worker is lost.</summary>
public interface ICheckpoints
{
    /// <summary>Whether to save at the next safe point. Cheap: ask after every batch or epoch.</summary>
    bool IsDue { get; }

    /// <summary>The state last saved by an earlier attempt, or null.</summary>
    Stream? OpenLatest();

    /// <summary>Saves state. Throws <see cref="OperationCanceledException"/> afterwards if the worker is stopping.</summary>
    void Save(Action<Stream> write);
}
