using SpdBench.Datasets.Samples;

namespace SpdBench.Datasets.Loading;

/// <summary>Says in a few lines what was read, so that a misread shows at a glance.</summary>
internal static class Description
{
    public const string ChannelsKept = "channels";
    public const string Units = "units";
    public const string Layout = "layout";
    public const string Events = "events";
    public const string Labels = "labels";
    public const string Tasks = "tasks";

    private const int MaxNamesShown = 24;

    public static KeyValuePair<string, string>[] Of(SampleSet samples, ReadingLog log)
    {
        var labels = samples.Labels;
        var leftOut = string.Join("; ", log.LeftOut.Select(group => $"{LabelText.List(group)} ({group.Key})"));
        var channels = Channels(samples.Shape.Channels) ?? log.On(ChannelsKept);
        (string Topic, string? Text)[] lines =
        [
            ("shape", Shape(samples) + (log.Files == 0 ? "" : $"; from {Count(log.Files, "file")}")),
            (Layout, log.On(Layout)),
            (samples.Shape.Kind == DataKind.Vectors ? "features" : ChannelsKept, channels),
            ("left out", leftOut.Length > 0 ? leftOut : null),
            (Units, log.On(Units)),
            (Events, log.On(Events)),
            (Labels, log.On(Labels)),
            labels.Targets is { } targets ? ("targets", Targets(targets)) : ("classes", Classes(labels)),
            ("subjects", Groups(labels.Subjects)),
            ("sessions", Groups(labels.Sessions)),
            (Tasks, log.On(Tasks)),
            ("split", labels.Splits is null ? null : Counts(labels.Splits.CountBy(split => split))),
        ];
        return [.. lines.Where(line => line.Text is not null).Select(line => KeyValuePair.Create(line.Topic, line.Text!))];
    }

    private static string Shape(SampleSet samples)
    {
        var shape = samples.Shape;
        var size = string.Join(" × ", shape.Dims);
        var rate = shape.SamplingRate is null ? "" : $" at {shape.SamplingRate:G7} Hz";
        var end = shape.StartTime + ((shape.Dims[^1] - 1) / shape.SamplingRate);
        return $"{samples.Count:N0} " + shape.Kind switch
        {
            DataKind.Signals =>
                $"signals of {size} (channels × times){rate}{(end is null ? "" : $", from {shape.StartTime:G4} to {end:G4} s")}",
            DataKind.UnequalSignals => $"signals of unequal length, up to {size} (channels × times){rate}",
            DataKind.Vectors => $"vectors of {size}",
            DataKind.SleepEpochs => $"sleep epochs of {size}{rate}",
            _ => $"matrices of {size}",
        };
    }

    /// <summary>The last names are shown too, since that is where a stray column usually stands.</summary>
    private static string? Channels(IReadOnlyList<string>? names) => names switch
    {
        null => null,
        { Count: <= MaxNamesShown } => LabelText.List(names, MaxNamesShown),
        _ => $"{LabelText.List(names.Take(12))}, … {LabelText.List(names.TakeLast(8))} ({names.Count:N0} in all)",
    };

    private static string Classes(SampleLabels labels)
    {
        var counts = labels.Labels!.CountBy(label => label).OrderBy(count => count.Key).ToArray();
        var named = counts.Select(count => KeyValuePair.Create(labels.Classes[count.Key], count.Value));
        return counts.Length <= MaxNamesShown
            ? Counts(named)
            : $"{Counts(named, 8)}; each has from {counts.Min(count => count.Value):N0} to {counts.Max(count => count.Value):N0}";
    }

    private static string Counts(IEnumerable<KeyValuePair<string, int>> counts, int most = MaxNamesShown) =>
        LabelText.List(counts.Select(count => $"{count.Key}: {count.Value}"), most);

    private static string Targets(double[] targets) =>
        $"from {targets.Min():G4} to {targets.Max():G4}, mean {targets.Average():G4}";

    private static string Groups(string[]? column)
    {
        if (column is null)
        {
            return "none given";
        }

        var sizes = column.CountBy(name => name).Select(count => count.Value).ToArray();
        var each = sizes.Min() == sizes.Max() ? Count(sizes[0], "sample") : $"{sizes.Min():N0} to {sizes.Max():N0} samples";
        return $"{sizes.Length:N0} ({LabelText.List(LabelText.Sorted(column), 6)}), with {each}{(sizes.Length > 1 ? " each" : "")}";
    }

    private static string Count(int count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
