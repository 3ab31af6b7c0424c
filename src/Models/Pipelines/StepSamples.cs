using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Models.Pipelines;

/// <summary>The checks and loops that most steps apply to their samples.</summary>
internal static class StepSamples
{
    public static string Name(this Step step) => StepInfo.Of(step.GetType()).Name;

    /// <summary>
    /// Refuses samples of a kind that the step does not take, of another shape than it was fitted on, or not finite.
    /// </summary>
    public static SampleSet Accept(this Step step, SampleSet samples, DataShape? fitted = null)
    {
        ParameterBounds.Check(step);
        var info = StepInfo.Of(step.GetType());
        var shape = samples.Shape;
        if (!info.Takes.Contains(shape.Kind))
        {
            throw new InputException(
                $"{info.Name} takes {string.Join(" or ", info.Takes.Select(PipelineCheck.Describe))}, not "
                + $"{PipelineCheck.Describe(shape.Kind)}.");
        }

        if (fitted is not null && !fitted.Dims.SequenceEqual(shape.Dims))
        {
            throw new InputException(
                $"{info.Name} was fitted on samples of {string.Join(" × ", fitted.Dims)} values, and these have "
                + $"{string.Join(" × ", shape.Dims)}.");
        }

        for (var index = 0; index < samples.Count; index++)
        {
            if (!TensorPrimitives.IsFiniteAll(samples[index]))
            {
                var cause = TensorPrimitives.IsNaNAny(samples[index]) ? "NaN" : "an infinite value";
                throw new InputException(
                    $"{info.Name} was given a sample that holds {cause}. "
                    + "Mend the data, or set the data set's on_invalid to drop.");
            }
        }

        return samples;
    }

    public static SampleSet Map(this Step step, SampleSet samples, DataShape output, SampleMap map)
    {
        var values = step.Allocate(samples.Count, output.Size);
        var size = output.Size;
        for (var index = 0; index < samples.Count; index++)
        {
            map(samples[index], values.AsSpan(index * size, size));
        }

        return samples.WithValues(output, values);
    }

    public static double[] Allocate(this Step step, int count, int size) => (long)count * size <= Array.MaxLength
        ? new double[count * size]
        : throw new InputException(
            $"{step.Name()} would hold {count:N0} × {size:N0} values; the limit is {Array.MaxLength:N0}. "
            + "Use fewer channels, delays or samples.");

    /// <summary>What a step learned, or an error if it has not been fitted.</summary>
    public static T Fitted<T>(this Step step, T? learned)
        where T : class => learned ?? throw new InvalidOperationException($"Fit {step.Name()} before using it.");
}
