using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Models.Pipelines;

/// <summary>What supervised steps ask of their training set's labels.</summary>
internal static class TrainingLabels
{
    /// <summary>The number of classes, for a transformer that learns from them.</summary>
    public static int RequireClasses(this Step step, SampleLabels labels) => labels.Task == TaskKind.Classification
        ? labels.Classes.Count
        : throw new InputException(
            $"{step.Name()} learns from classes, and this data set's task is regression. Remove the step, or change the 'task'.");

    /// <summary>The same samples, with the classes that none of them has left out.</summary>
    public static SampleSet WithPresentClasses(this Step step, SampleSet train)
    {
        step.RequireClasses(train.Labels);
        var labels = train.Labels.Labels is { Length: > 0 } given
            ? given
            : throw new InputException($"{step.Name()} needs labelled samples to learn from.");
        int[] present = [.. labels.Distinct().Order()];
        return train.WithLabels(train.Labels with
        {
            Classes = Array.ConvertAll(present, label => train.Labels.Classes[label]),
            Labels = Array.ConvertAll(labels, label => Array.BinarySearch(present, label)),
        });
    }

    /// <summary>As <see cref="WithPresentClasses"/>, for a step that sets classes against each other.</summary>
    public static SampleSet WithContrast(this Step step, SampleSet train) => step.WithPresentClasses(train) switch
    {
        { Labels.Classes: [var only] } =>
            throw new InputException(
                $"{step.Name()} needs two classes or more, and every training sample is '{only}'. "
                + "Check the events, or use a protocol whose training sets hold every class."),
        var present => present,
    };

    public static double[] Targets(this Step step, SampleSet train) =>
        train.Labels.Targets is { Length: > 0 } targets
            ? targets
            : throw new InputException($"{step.Name()} needs samples with numeric targets to learn from.");

    /// <summary>The rows of each class.</summary>
    public static int[][] ClassRows(this SampleLabels labels)
    {
        var rows = Enumerable.Range(0, labels.Count).ToLookup(row => labels.Labels![row]);
        return [.. labels.Classes.Select((_, label) => rows[label].ToArray())];
    }

    public static IEnumerable<SampleSet> ByClass(this SampleSet samples) => samples.Labels.ClassRows().Select(samples.Select);

    public static double[] WeightsOrOnes(this SampleLabels labels) => labels.Weights ?? [.. Enumerable.Repeat(1.0, labels.Count)];
}
