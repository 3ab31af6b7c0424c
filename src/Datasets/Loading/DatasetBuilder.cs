using SpdBench.Datasets.Files;
using SpdBench.Datasets.Labels;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Validation;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Loading;

/// <summary>Joins the samples of several files into one data set.</summary>
/// <param name="tables">The label table of each data file, by its path.</param>
internal sealed class DatasetBuilder(DatasetSpec spec, IReadOnlyDictionary<string, LabelJoin> tables, ReadingLog log)
{
    private readonly TagColumns _columns = new(spec.Task, needsLabels: !spec.IsUnlabelled);
    private readonly UnitCheck _units = new();
    private readonly List<int> _sizes = [];
    private (DataShape Shape, string File, SampleScreen Screen)? _first;
    private int _files;

    /// <summary>Of each sample, if they need no labels.</summary>
    public List<SampleOrigin> Origins { get; } = [];

    public void Add(DataFileContext file, Part part)
    {
        var table = tables.GetValueOrDefault(file.Path);
        if (part.Count == 0)
        {
            log.Warnings.Count("files that give no epoch", file.Name);
            return;
        }

        var (shape, firstFile, screen) = _first ??= (
            part.Shape, file.Name, new SampleScreen(part.Shape, spec.OnInvalid, log.Warnings));
        var align = Alignment.To(shape, firstFile, part.Shape);
        var tagsOf = Tagger(file.File, part);
        table?.Open(file.File, part, tagsOf);
        var measured = new HashSet<string>();
        foreach (var (index, sample) in part.Samples.Index())
        {
            var tags = tagsOf(index);
            var name = SampleName(part, index);
            var labelledAt = table?.Apply(new JoinedSample(file.File, part, index, tags));
            if (!spec.Includes(tags.GetValueOrDefault(Tag.Subject)))
            {
                continue;
            }

            if (spec.OnInvalid == OnInvalid.Drop && tags.GetValueOrDefault(Tag.Label) == "")
            {
                log.Warnings.Count("samples without a label dropped", $"{file.Name}: {name}");
            }
            else if (screen.Admit(align(sample), file.Name, name, knownSound: part.Sound?[index] ?? false))
            {
                _columns.Add(tags, labelledAt is null ? name : $"{name} ({labelledAt})");
                _sizes.Add(sample.Length);
                if (spec.IsUnlabelled)
                {
                    Origins.Add(new(file.Name, part.PlaceOf(index)));
                }

                // A file that holds several subjects may have been put together from files in different units.
                var subject = part.Tags.GetValueOrDefault(Tag.Subject)?[index];
                if (measured.Add(subject ?? ""))
                {
                    var amplitude = (subject is null ? file.Findings.Amplitude : null) ?? UnitCheck.OfSample(sample, shape);
                    _units.Add(subject is null ? file.Name : $"subject {subject} in {file.Name}", amplitude);
                }
            }
        }

        if (table is not { GaveLabels: true })
        {
            log.Note(Description.Labels, LabelSource(file, part));
        }

        _files++;
    }

    public SampleSet Build()
    {
        if (_first is not var (shape, _, screen) || _columns.Count == 0)
        {
            var whose = spec.Subjects is null ? "" : " of the chosen 'subjects'";
            throw new InputException($"no sample is left{whose}.");
        }

        foreach (var table in tables.Values.Distinct())
        {
            table.Finish();
        }

        var labels = _columns.ToLabels();
        if (spec.Subjects is not null)
        {
            // Refuses a name that matched nobody.
            string AsRead(string wanted) =>
                labels.Subjects?.FirstOrDefault(subject => RowFinder.SubjectKey(subject) == RowFinder.SubjectKey(wanted))
                ?? wanted;
            Splits.Groups.RowsOf(labels, Splits.Grouping.Subject, [.. spec.Subjects.Select(AsRead)]);
        }

        _units.Finish(shape.Kind, log.Warnings);
        return shape.Kind == DataKind.Signals
            ? SignalLengths.Gather(shape, screen.Finish(), _sizes, labels, log.Warnings)
            : new SampleSet(shape, screen.Finish(), labels);
    }

    private static string SampleName(Part part, int index)
    {
        var noun = part.Shape.Kind switch
        {
            DataKind.Matrices => "matrix",
            DataKind.Signals or DataKind.SleepEpochs =>
            "epoch",
            _ => "sample"
        };
        return part.Lines is { } lines ? $"the {noun} on line {lines[index]}"
            : part.Count == 1 ? $"the {noun}"
            : $"{noun} {index + 1} of {part.Count}";
    }

    private static string LabelSource(DataFileContext file, Part part) =>
        file.File.Captures.ContainsKey("label") ? "{label} in the path"
        : part.Shape.Kind == DataKind.SleepEpochs ? "the hypnogram"
        : file.Events is not null ? "the names under 'events'"
        : file.Findings.LabelSource ?? "each event's own name or code";

    /// <summary>A function that gives a sample's tags. The path overrules positions, which overrule the file's content.</summary>
    private Func<int, Dictionary<Tag, string>> Tagger(DataFile file, Part part)
    {
        var captured = file.Tags();
        var number = LabelText.Of(_files + 1);
        var sessions = spec.ByPosition?.Numbers(Tag.Session, part, captured);
        var runs = spec.ByPosition?.Numbers(Tag.Recording, part, captured) ?? part.Runs;
        return index =>
        {
            var tags = part.Tags.ToDictionary(column => column.Key, column => column.Value[index]);
            if (sessions is not null)
            {
                tags[Tag.Session] = LabelText.Of(sessions[index]);
            }

            foreach (var (tag, text) in captured)
            {
                tags[tag] = text;
            }

            if (part.Shape.Kind == DataKind.Signals || runs is not null)
            {
                tags.TryAdd(Tag.Recording, runs is null ? number : $"{number}-{runs[index]}");
            }

            if (spec.IsUnlabelled)
            {
                tags.Remove(Tag.Label);
                tags.Remove(Tag.Split);
            }

            return tags;
        };
    }
}
