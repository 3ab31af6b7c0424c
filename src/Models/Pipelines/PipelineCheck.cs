using System.Runtime.CompilerServices;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Models.Pipelines;

/// <summary>Follows a shape through a pipeline, and says what would mend the first step that does not fit.</summary>
internal static class PipelineCheck
{
    public static void Run(IReadOnlyList<Step> steps, DataShape shape, SampleLabels labels, Func<int, Place?> placeOf)
    {
        var giver = "the data are";
        for (var index = 0; index < steps.Count; index++)
        {
            var step = steps[index];
            var last = index == steps.Count - 1;
            shape = InputException.At(placeOf(index), () => Follow(step, last, giver, shape, labels));
            giver = $"{StepInfo.Of(step.GetType()).Name} gives";
        }
    }

    public static string Describe(DataKind kind) => kind switch
    {
        DataKind.MatricesPerFrequency => "matrices per frequency",
        DataKind.SleepEpochs => "sleep epochs",
        DataKind.UnequalSignals => "signals of unequal length",
        _ => kind.ToString().ToLowerInvariant(),
    };

    private static DataShape Follow(Step step, bool last, string giver, DataShape shape, SampleLabels labels)
    {
        ParameterBounds.Check(step);
        var info = StepInfo.Of(step.GetType());
        if (!info.Takes.Contains(shape.Kind))
        {
            throw new InputException(
                $"{info.Name} takes {string.Join(" or ", info.Takes.Select(Describe))}, but {giver} {Describe(shape.Kind)}. "
                + $"{Cure(info, shape, labels)}");
        }

        if (step is Transformer transformer)
        {
            var output = OutputShape(transformer, info.Name, shape, labels);
            return last
                ? throw new InputException(
                    $"the pipeline ends with {info.Name}, which predicts nothing. End it with one of: "
                    + $"{Estimators(output.Kind, labels.Task)}.")
                : output;
        }

        var estimator = (Estimator)step;
        if (!last)
        {
            throw new InputException($"{info.Name} predicts, so it must be the last step. Remove the steps after it.");
        }

        if (!estimator.Supports(labels.Task))
        {
            throw new InputException(
                $"{info.Name} does not do {labels.Task.ToString().ToLowerInvariant()}, which is this data set's task. "
                + $"Change its 'task', or use one of: {Estimators(shape.Kind, labels.Task)}.");
        }

        estimator.Check(shape, labels);
        return shape;
    }

    private static DataShape OutputShape(Transformer step, string name, DataShape input, SampleLabels labels)
    {
        var output = step.OutputShape(input, labels);
        return output.Dims.Aggregate(1.0, (size, length) => size * length) <= Pipeline.MaxSampleValues
            ? output
            : throw new InputException(
                $"{name} would give {string.Join(" × ", output.Dims)} values for each sample; "
                + $"the limit is {Pipeline.MaxSampleValues:N0}. Use fewer channels, delays or frequencies.");
    }

    private static string Cure(StepInfo wanted, DataShape shape, SampleLabels labels)
    {
        var bridges = Takers(shape.Kind)
            .Where(taker =>
                taker.Step is Transformer step && Gives(step, shape, labels) is { } kind && wanted.Takes.Contains(kind))
            .ToList();
        return bridges.Count > 0
            ? $"Put one of these before it: {string.Join(", ", bridges.Select(taker => taker.Name))}."
            : $"These take {Describe(shape.Kind)}: {string.Join(", ", Takers(shape.Kind).Select(taker => taker.Name))}.";
    }

    private static DataKind? Gives(Transformer step, DataShape shape, SampleLabels labels)
    {
        try
        {
            return step.OutputShape(shape, labels).Kind;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private static string Estimators(DataKind kind, TaskKind task) =>
        string.Join(
            ", ",
            Takers(kind)
                .Where(taker => taker.Step is Estimator estimator && estimator.Supports(task))
                .Select(taker => taker.Name));

    private static IEnumerable<(string Name, Step Step)> Takers(DataKind kind) => StepCatalogue.All
        .Where(info =>
            info.Takes.Contains(kind)
                && (info.IsEstimator || !info.Type.IsDefined(typeof(RequiredMemberAttribute), inherit: true)))
        .Select(info => (info.Name, (Step)Activator.CreateInstance(info.Type, nonPublic: true)!));
}
