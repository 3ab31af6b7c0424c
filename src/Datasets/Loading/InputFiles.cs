using SpdBench.Datasets.Bids;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Labels;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Loading;

/// <summary>The files that a data set's keys name.</summary>
/// <param name="Data">Those of the chosen subjects, in the order in which they are read.</param>
/// <param name="PassedOver">Those that lie among them and may hold data, but are of a kind that is not read.</param>
internal sealed record InputFiles(
    IReadOnlyList<DataFile> Data, IReadOnlyList<DataFile> Labels, IReadOnlyList<DataFile> PassedOver)
{
    /// <summary>Whether <see cref="Labels"/> are each for some of the recordings, and not one table for all.</summary>
    public bool LabelsArePaired { get; init; }

    public static InputFiles Find(DatasetSpec spec, LoadContext context, ReadingLog log)
    {
        var folder = context.Confined ? null : BidsFolder.Named(spec.Files!, context.BaseFolder);
        var labels = LabelFiles.Find(spec.Labels ?? folder?.Participants(spec), context);
        var labelPaths = labels.Select(file => file.Path).ToHashSet();
        bool IsWanted(string path) =>
            (FileKinds.IsData(path) || Conversions.Knows(path)) && !labelPaths.Contains(Path.GetFullPath(path));
        var found = folder?.Recordings ?? FilePattern.Find(spec.Files!, context.BaseFolder, IsWanted);

        var anyRead = found.Any(file => FileKinds.IsRead(file.Path));
        var byUse = found.ToLookup(file => !anyRead || file.AskedFor || !Conversions.Knows(file.Path));
        foreach (var file in byUse[false])
        {
            log.Warnings.Count(
                "files passed over because their kind is not read; name one under 'files' to see how to convert it", file.Name);
        }

        var named = BidsSelection.Apply(WithoutNotes([.. byUse[true]]), spec, context, wholeFolder: folder is not null, log);
        var chosen = OfChosenSubjects(named, spec);
        return new(spec.Join == RowOrder.NumberOrder ? NumberOrder.Sort(chosen) : chosen, labels, [.. byUse[false]])
        {
            LabelsArePaired = LabelFiles.IsPattern(spec.Labels, context),
        };
    }

    /// <summary>Tables that lie among other data files are taken to be notes on them.</summary>
    private static DataFile[] WithoutNotes(DataFile[] files) =>
        files.All(file => FileKinds.IsTable(file.Path))
            ? files
            : Array.FindAll(files, file => file.AskedFor || !FileKinds.IsTable(file.Path));

    private static DataFile[] OfChosenSubjects(DataFile[] files, DatasetSpec spec)
    {
        var chosen = Array.FindAll(files, file => spec.Includes(file.Captures.GetValueOrDefault("subject")));
        var subjects = files.Select(file => file.Captures.GetValueOrDefault("subject", "")).Distinct();
        return chosen.Length > 0 ? chosen : throw new InputException(Names.Unknown("subject", spec.Subjects![0], subjects));
    }
}
