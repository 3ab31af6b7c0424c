using SpdBench.Datasets.Samples;

namespace SpdBench.Models.Pipelines;

/// <summary>An estimator that answers <see cref="FitContext.LastEpochs"/>.</summary>
internal interface IPredictsLastEpochs;

/// <summary>
/// Asks a network for the classes of some samples after each of its last epochs, so that it can be scored as some papers score.
/// The network gets no labels and no score back, so nothing that it learns or chooses can depend on them.
/// </summary>
internal sealed class LastEpochs
{
    public const int Count = 10;

    private LastEpochs(Func<SampleSet> samples, Action<IReadOnlyList<int[]>> take)
    {
        Samples = new(samples);
        Take = take;
    }

    public Lazy<SampleSet> Samples { get; }

    /// <summary>Takes each epoch's classes, in order, when training has ended.</summary>
    public Action<IReadOnlyList<int[]>> Take { get; }

    public static LastEpochs Of(SampleSet samples, Action<IReadOnlyList<int[]>> take) =>
        new(() => samples.WithLabels(samples.Labels.WithoutTruth()), take);

    /// <summary>The same request, for a step that comes after some transformers.</summary>
    public LastEpochs After(Func<SampleSet, SampleSet> transform) => new(() => transform(Samples.Value), Take);
}
