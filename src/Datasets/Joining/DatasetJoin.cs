using System.Numerics.Tensors;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Splits;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Joining;

/// <summary>One of the data sets that are joined.</summary>
/// <param name="Prefix">
/// Put before its subjects and recordings, so that they are not taken for another's. Parts with one prefix have the
/// same people.
/// </param>
internal sealed record JoinedPart(string Name, SampleSet Samples, string Prefix);

/// <summary>
/// Makes one data set of several, over their common channels and classes. The first part comes first, and is the split
/// <c>test</c>; the others are <c>train</c>. No value is copied.
/// </summary>
internal sealed class DatasetJoin
{
    /// <summary>Amplitudes that differ by more than this factor are likely to be in different units.</summary>
    private const double MaxAmplitudeRatio = 30;
    private const int MaxSamplesMeasured = 101;

    private readonly IReadOnlyList<JoinedPart> _parts;
    private readonly List<string> _doubts = [];

    /// <exception cref="InputException">They have too little in common.</exception>
    public DatasetJoin(IReadOnlyList<JoinedPart> parts)
    {
        _parts = parts;
        var channels = new CommonChannels(parts);
        var classes = CommonClasses();
        var kept = parts.Select(part => part.Samples.Select(RowsOf(part.Samples.Labels, classes))).ToList();
        Samples = new(channels.Shape, new JoinedStore(kept, channels), Labels(kept, classes));
        _doubts.InsertRange(0, channels.Doubts);
        CompareAmplitudes(kept);
        CompareSubjects();
    }

    public SampleSet Samples { get; }

    /// <summary>What was left out or assumed, in sentences.</summary>
    public IReadOnlyList<string> Doubts => _doubts;

    /// <summary>Where a class stands among some others: as it is spelt, or else in any case and spacing.</summary>
    private static int IndexOf(IReadOnlyList<string> classes, string name)
    {
        var key = LabelText.Key(name);
        var similar = Enumerable.Range(0, classes.Count).Where(label => LabelText.Key(classes[label]) == key).ToList();
        return similar is [var only] ? only : similar.FirstOrDefault(label => classes[label] == name, -1);
    }

    /// <summary>For each of a part's classes, its place among the common ones, or −1.</summary>
    private static int[] Renumbering(SampleLabels labels, string[] classes)
    {
        var own = Array.ConvertAll(classes, name => IndexOf(labels.Classes, name));
        return [.. labels.Classes.Select((_, label) => Array.IndexOf(own, label))];
    }

    private static int[] RowsOf(SampleLabels labels, string[] classes)
    {
        var numbers = Renumbering(labels, classes);
        return [.. labels.AllRows().Where(row => labels.Labels is null || numbers[labels.Labels[row]] >= 0)];
    }

    /// <summary>As the first part spells them; none for regression.</summary>
    private string[] CommonClasses()
    {
        var all = _parts.Select(part => part.Samples.Labels).ToList();
        if (all.TrueForAll(labels => labels.Task == TaskKind.Regression))
        {
            return [];
        }

        var common = LabelText.Sorted(
            all[0].Classes.Where(name => all.TrueForAll(other => IndexOf(other.Classes, name) >= 0)));
        if (common.Length < 2)
        {
            var lists = _parts.Select(part => $"{part.Name} has {LabelText.List(part.Samples.Labels.Classes)}");
            throw new InputException(
                $"the data sets need two classes in common, and have {common.Length}: {string.Join("; ", lists)}. "
                + "Give the same class the same name in each, under 'events' or in the labels.");
        }

        foreach (var part in _parts.Where(part => part.Samples.Labels.Classes.Count > common.Length))
        {
            var numbers = Renumbering(part.Samples.Labels, common);
            var others = part.Samples.Labels.Classes.Where((_, label) => numbers[label] < 0);
            _doubts.Add(
                $"Only the classes {LabelText.List(common)} are common; {part.Name} loses {LabelText.List(others)}.");
        }

        if (Array.TrueForAll(common, name => LabelText.Number(name) is not null))
        {
            _doubts.Add(
                $"The classes are only numbers ({LabelText.List(common)}), and are taken to mean the "
                + "same in each data set.");
        }

        return common;
    }

    private SampleLabels Labels(List<SampleSet> kept, string[] classes)
    {
        var all = kept.ConvertAll(samples => samples.Labels);
        T[] Column<T>(Func<SampleLabels, int, IEnumerable<T>> of) => [.. all.SelectMany(of)];
        IEnumerable<string> Prefixed(string[]? names, int part) =>
            (names ?? Enumerable.Repeat("all", all[part].Count)).Select(name => _parts[part].Prefix + name);
        IEnumerable<int> Renumbered(SampleLabels labels, int part)
        {
            var numbers = Renumbering(labels, classes);
            return labels.Labels!.Select(label => numbers[label]);
        }

        var count = all.Sum(labels => labels.Count);
        if (count > DataLimits.MaxSamples)
        {
            throw new InputException(
                $"the data sets have {count:N0} samples together; the limit is {DataLimits.MaxSamples:N0}.");
        }

        return new(count)
        {
            Classes = classes,
            Labels = classes.Length > 0 ? Column(Renumbered) : null,
            Targets = classes.Length > 0 ? null : Column((labels, _) => labels.Targets!),
            Weights = all.Exists(labels => labels.Weights is not null)
                ? Column((labels, _) => labels.Weights ?? Enumerable.Repeat(1.0, labels.Count))
                : null,
            Subjects = Column((labels, part) => Prefixed(labels.Subjects, part)),
            Sessions = all.Exists(labels => labels.Sessions is not null)
                ? Column((labels, _) => labels.Sessions ?? Enumerable.Repeat("1", labels.Count))
                : null,
            Recordings = all.TrueForAll(labels => labels.Recordings is not null)
                ? Column((labels, part) => Prefixed(labels.Recordings, part))
                : null,
            Splits = Column((labels, part) => Enumerable.Repeat(part == 0 ? "test" : "train", labels.Count)),
        };
    }

    private void CompareSubjects()
    {
        var tested = _parts[0].Samples.Labels.Subjects?.ToHashSet() ?? [];
        foreach (var part in _parts.Where(part => part.Prefix != _parts[0].Prefix))
        {
            if (part.Samples.Labels.Subjects is { } subjects && tested.SetEquals(subjects))
            {
                _doubts.Add($"{part.Name} and {_parts[0].Name} name their subjects alike, yet count as other people.");
            }
        }
    }

    private void CompareAmplitudes(List<SampleSet> kept)
    {
        double Amplitude(int part)
        {
            var first = kept.Take(part).Sum(samples => samples.Count);
            var count = Math.Min(kept[part].Count, MaxSamplesMeasured);
            var rows = Enumerable.Range(0, count)
                .Select(index => first + (int)((long)index * kept[part].Count / count));
            var median = rows.Select(row => TensorPrimitives.Norm(Samples[row])).Order().ElementAt(count / 2);
            return Samples.Shape.Kind == DataKind.Matrices ? Math.Sqrt(median) : median;
        }

        foreach (var part in Enumerable.Range(1, _parts.Count - 1))
        {
            var ratio = Amplitude(part) / Amplitude(0);
            if (ratio is > MaxAmplitudeRatio or < 1 / MaxAmplitudeRatio)
            {
                _doubts.Add(
                    $"The amplitudes of {_parts[part].Name} are {ratio:G2} times those of {_parts[0].Name}, "
                    + "as if in another unit. "
                    + "Only a pipeline with 'recenter' is unaffected.");
            }
        }
    }

    /// <summary>A row that it gives is valid until the next is asked for.</summary>
    private sealed class JoinedStore(List<SampleSet> parts, CommonChannels channels) : ISampleStore
    {
        private readonly double[] _buffer = new double[channels.Shape.Size];

        public ReadOnlySpan<double> this[int row]
        {
            get
            {
                var part = 0;
                while (row >= parts[part].Count)
                {
                    row -= parts[part++].Count;
                }

                channels.Pick(part, parts[part][row], _buffer);
                return _buffer;
            }
        }
    }
}
