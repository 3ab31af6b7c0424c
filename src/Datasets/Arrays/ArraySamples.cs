using System.Numerics.Tensors;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Arrays;

/// <summary>The samples in a NumPy or MATLAB file.</summary>
internal static class ArraySamples
{
    public static Part Read(DataFileContext file)
    {
        var (spec, variables) = (file.Spec, VariableSet.Read(file.Path));
        var names = spec.Variables ?? new();
        var array = variables.Samples(names.X);
        var tags = new (Tag Tag, Variable? Variable)[]
        {
            (Tag.Label, variables.Find(names.Y, "y", "labels", "label", "targets", "target")),
            (Tag.Subject, variables.Find(names.Subject, "subject", "subjects")),
            (Tag.Session, variables.Find(names.Session, "session", "sessions")),
            (Tag.Split, variables.Find(names.Split, "split")),
        }.Where(entry => entry.Variable is not null && !ReferenceEquals(entry.Variable, array)).ToDictionary(entry => entry.Tag, entry => entry.Variable!.Texts());

        var rate = spec.SamplingRate ?? Rate(variables.Find(names.SamplingRate, "sampling_rate", "sfreq", "srate", "fs"));
        var (shape, samples) = spec.Radar is { } radar
            ? (DataShape.Matrices(radar.Window), [radar.Covariance(array)])
            : ArrayLayout.Cut(array, spec, tags.GetValueOrDefault(Tag.Label)?.Length, timed: spec.SamplingRate is not null);
        if (spec.Radar is null && array.Imaginary is { } imaginary && TensorPrimitives.Norm(imaginary) > 1e-6 * TensorPrimitives.Norm(array.Real))
        {
            file.Warnings.Count("files of complex numbers whose imaginary part was left out", file.Name);
        }

        var channels = variables.Find(names.Channels, "channels", "ch_names", "channel_names");
        shape = shape with
        {
            SamplingRate = shape.Kind == DataKind.Signals ? rate : null,
            Channels = names.Channels is not null || (channels is TextArray or CellArray && shape.Kind != DataKind.Vectors) ? ChannelsOf(channels!, shape) : null,
        };
        return new Part(shape, samples.Length, samples) { Tags = tags.ToDictionary(entry => entry.Key, entry => ForEach(entry.Key, entry.Value, samples.Length)) };
    }

    private static double? Rate(Variable? variable) => variable is NumericArray { Real: [> 0 and <= 1e6 and var rate] } ? rate : null;

    private static string[] ChannelsOf(Variable variable, DataShape shape) => variable.Texts() is var names && names.Length == shape.Dims[0]
        ? ChannelNames.Unique(names)
        : throw new InputException($"it names {names.Length} channels, but its samples have {shape.Dims[0]}. Check 'axes'.");

    /// <summary>A single value stands for the whole file.</summary>
    private static string[] ForEach(Tag tag, string[] values, int count) =>
        values.Length == count ? values
        : values is [var only] ? [.. Enumerable.Repeat(only, count)]
        : throw new InputException($"it has {count:N0} samples but {values.Length:N0} {tag.ToString().ToLowerInvariant()}s. There must be one for each; check 'axes' and 'variables'.");
}
