using System.Numerics.Tensors;
using SpdBench.Datasets.Labels;
using SpdBench.Datasets.Loading;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Validation;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Arrays;

/// <summary>The samples in a NumPy or MATLAB file.</summary>
internal static class ArraySamples
{
    public static Part Read(VariableSet variables, DataFileContext file)
    {
        var names = file.Spec.Variables ?? new();

        // FieldTrip's "label" names the channels.
        var isFieldTrip = variables.Find(null, "trial") is CellArray && variables.Find(null, "fsample") is not null;
        string? Named(string? name) => name is not null && file.Spec.IsUnlabelled && !variables.Has(name) ? null : name;
        var labels = variables.Find(Named(names.Y), isFieldTrip ? ["y", "trialinfo"] : ["y", "labels", "label", "targets", "target"]);
        var stored = variables.Samples(names.X, labels);
        labels = ReferenceEquals(labels, stored) ? null : labels ?? (file.Labelled ? null : Twin(variables, stored));
        var tags = new (Tag Tag, Variable? Variable)[]
        {
            (Tag.Subject, variables.Find(Named(names.Subject), "subject", "subjects")),
            (Tag.Session, variables.Find(Named(names.Session), "session", "sessions")),
            (Tag.Split, variables.Find(Named(names.Split), "split")),
        }.Where(entry => entry.Variable is not null && !ReferenceEquals(entry.Variable, stored))
            .ToDictionary(entry => entry.Tag, entry => entry.Variable!.Texts());
        if (labels is not null)
        {
            tags[Tag.Label] = OneHot.Labels(labels);
            var form = OneHot.IsTable(labels) ? ", which is one-hot" : "";
            file.Findings.LabelSource = $"the variable '{variables.NameOf(labels)}'{form}";
        }

        var channels = variables.Find(names.Channels, "channels", "ch_names", "channel_names");
        var named = names.Channels is not null || channels is TextArray or CellArray;
        var (shape, count, samples) = Cut(stored, tags.GetValueOrDefault(Tag.Label)?.Length, named, file);
        shape = shape with
        {
            SamplingRate = shape.Kind == DataKind.Signals ? Rate(variables, file.Spec) : null,
            Channels = names.Channels is not null || (named && shape.Kind != DataKind.Vectors)
                ? ChannelsOf(channels!, shape)
                : null,
        };
        return new Part(shape, count, samples)
        {
            Tags = tags.ToDictionary(entry => entry.Key, entry => ForEach(entry.Key, entry.Value, count)),
            Ids = file.Spec.Labels is null ? [] : Ids(variables, count, [labels, channels]),
        };
    }

    public static double? Rate(VariableSet variables, DatasetSpec spec)
    {
        double? Stated() =>
            variables.Find(spec.Variables?.SamplingRate, "sampling_rate", "sfreq", "srate", "nfo.fs", "cnt.fs", "fs")
                is NumericArray { Real: [> 0 and <= 1e6 and var rate] } ? rate : null;
        return spec.RateIsInherited ? Stated() ?? spec.SamplingRate : spec.SamplingRate ?? Stated();
    }

    /// <summary><c>y_test</c> holds the labels of <c>x_test</c>.</summary>
    private static Variable? Twin(VariableSet variables, Variable samples) =>
        variables.NameOf(samples) is ['x' or 'X', _, ..] name && variables.Has($"y{name[1..]}")
            ? variables.Find($"y{name[1..]}")
            : null;

    private static Part Cut(Variable stored, int? labels, bool channelsAreNamed, DataFileContext file)
    {
        var spec = file.Spec;
        if (VariableSet.UnequalCells(stored) is { } cells)
        {
            return ArrayLayout.Cut(cells, spec);
        }

        var array = VariableSet.AsArray(stored);
        if (spec.Radar is { } radar)
        {
            return new(DataShape.Matrices(radar.Window), 1, [radar.Covariance(array)]);
        }

        if (array.Imaginary is { } imaginary && TensorPrimitives.Norm(imaginary) > 1e-6 * TensorPrimitives.Norm(array.Real))
        {
            file.Warnings.Count("files of complex numbers whose imaginary part was left out", file.Name);
        }

        var (part, otherAxes) = ArrayLayout.Cut(array, spec, labels, timed: spec.SamplingRate is not null);
        if (spec.Axes is null && !channelsAreNamed
            && part.Shape is { Kind: DataKind.Signals, Dims: [var channels, var times] })
        {
            var first = part.Samples.First();
            AxisCheck.Run(channels, times, (channel, time) => first[(channel * times) + time], otherAxes, file);
        }

        return part;
    }

    private static Dictionary<string, string[]> Ids(VariableSet variables, int count, Variable?[] taken)
    {
        bool HasOneEach(Variable variable) => variable switch
        {
            NumericArray array => array.Count == count,
            TextArray texts => texts.Items.Length == count,
            CellArray cells => cells.Items.Length == count && cells.Items.All(item => item is TextArray),
            _ => false,
        };
        return variables.Names.Select(name => (Name: name, Variable: variables.Find(name)!))
            .Where(entry => HasOneEach(entry.Variable) && !taken.Any(other => ReferenceEquals(other, entry.Variable)))
            .Select(entry => (entry.Name, Values: entry.Variable.Texts()))
            .Where(entry => IdText.MayBeIds(entry.Name, entry.Values))
            .ToDictionary();
    }

    private static string[] ChannelsOf(Variable variable, DataShape shape) => variable.Texts() is var names
        && names.Length == shape.Dims[0]
        ? ChannelNames.Unique(names)
        : throw new InputException($"it names {names.Length} channels, but its samples have {shape.Dims[0]}. Check 'axes'.");

    /// <summary>A single value stands for the whole file.</summary>
    private static string[] ForEach(Tag tag, string[] values, int count) =>
        values.Length == count ? values
        : values is [var only] ? [.. Enumerable.Repeat(only, count)]
        : throw new InputException(
            $"it has {count:N0} samples but {values.Length:N0} {tag.ToString().ToLowerInvariant()}s. There must be one for each; check 'axes' and 'variables'.");
}
