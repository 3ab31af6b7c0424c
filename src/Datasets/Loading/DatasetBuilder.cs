using SpdBench.Datasets.Files;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Tables;
using SpdBench.Datasets.Validation;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Loading;

/// <summary>Joins the samples of several files into one data set.</summary>
internal sealed class DatasetBuilder(DatasetSpec spec, LabelTable? table, WarningList warnings)
{
    private readonly TagColumns _columns = new(spec.Task);
    private (DataShape Shape, string File, SampleScreen Screen)? _first;
    private int _files;
    private int _read;

    public void Add(DataFile file, Part part)
    {
        if (part.Count == 0)
        {
            return;
        }

        var (shape, firstFile, screen) = _first ??= (part.Shape, file.Name, new SampleScreen(part.Shape, spec.OnInvalid, warnings));
        var align = Alignment.To(shape, firstFile, part.Shape);
        foreach (var (index, sample) in part.Samples.Index())
        {
            var tags = TagsOf(file, part, index);
            var name = SampleName(part, index);
            var labelledAt = table?.Apply(file, _read++, tags);
            if (!spec.Includes(tags.GetValueOrDefault(Tag.Subject)))
            {
                continue;
            }

            if (spec.OnInvalid == OnInvalid.Drop && tags.GetValueOrDefault(Tag.Label) == "")
            {
                warnings.Count("samples without a label dropped", $"{file.Name}: {name}");
            }
            else if (screen.Admit(align(sample), file.Name, name))
            {
                _columns.Add(tags, labelledAt is null ? name : $"{name} ({labelledAt})");
            }
        }

        _files++;
    }

    public SampleSet Build()
    {
        if (_first is not var (shape, _, screen) || _columns.Count == 0)
        {
            throw new InputException($"no sample is left{(spec.Subjects is null ? "" : " of the chosen 'subjects'")}. {string.Join(" ", warnings.ToArray())}".Trim());
        }

        table?.Finish(_read, warnings);
        var labels = _columns.ToLabels();
        if (spec.Subjects is not null)
        {
            // Refuses a name that matched nobody.
            Splits.Groups.RowsOf(labels, Splits.Grouping.Subject, spec.Subjects);
        }

        return new SampleSet(shape, screen.Finish(), labels);
    }

    private static string SampleName(Part part, int index)
    {
        var noun = part.Shape.Kind switch { DataKind.Matrices => "matrix", DataKind.Signals or DataKind.SleepEpochs => "epoch", _ => "sample" };
        return part.Lines is { } lines ? $"the {noun} on line {lines[index]}" : part.Count == 1 ? $"the {noun}" : $"{noun} {index + 1} of {part.Count}";
    }

    /// <summary>The path overrules the file's content.</summary>
    private Dictionary<Tag, string> TagsOf(DataFile file, Part part, int index)
    {
        var tags = part.Tags.ToDictionary(column => column.Key, column => column.Value[index]);
        foreach (var (name, text) in file.Captures)
        {
            tags[Enum.Parse<Tag>(name, ignoreCase: true)] = text;
        }

        if (part.Shape.Kind == DataKind.Signals)
        {
            tags.TryAdd(Tag.Recording, LabelText.Of(_files + 1));
        }

        return tags;
    }
}
