using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Sleep;
using SpdBench.Datasets.Tables;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Loading;

/// <summary>Loads the data set that <c>files</c> names, one file at a time.</summary>
internal static class FileLoader
{
    public static Dataset Load(DatasetSpec spec, LoadContext context, CancellationToken cancellation)
    {
        var files = Find(spec, context);
        var table = LabelPath(spec, context) is { } path ? LabelTable.Read(path, spec) : null;
        var warnings = new WarningList();
        var (reader, builder, progress) = (new PartReader(spec), new DatasetBuilder(spec, table, warnings), new ProgressLines(context));
        var nights = spec.Sleep is null ? null : new NightReader(spec, context);
        foreach (var (index, file) in files.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            progress.Report($"reading file {index + 1} of {files.Count}: {file.Name}");
            var labelled = file.Captures.ContainsKey("label") || table is { HasLabels: true };
            FileErrors.Reading(file.Path, () => builder.Add(file, nights?.Read(file, warnings) ?? reader.Read(new DataFileContext(file.Path, file.Name, labelled, spec, warnings, cancellation))));
        }

        reader.Finish();
        return new Dataset(builder.Build()) { Warnings = warnings.ToArray() };
    }

    /// <summary>Every file that loading could open.</summary>
    public static IEnumerable<string> FilesRead(DatasetSpec spec, LoadContext context)
    {
        string[] files = [.. Find(spec, context).Concat(NightReader.Hypnograms(spec, context)).Select(file => file.Path)];
        return [.. files, .. RecordingFile.Companions(files), .. new[] { LabelPath(spec, context) }.OfType<string>()];
    }

    /// <summary>The files of the chosen subjects. Tables that lie among other data files are taken to be notes on them.</summary>
    public static IReadOnlyList<DataFile> Find(DatasetSpec spec, LoadContext context)
    {
        var labels = LabelPath(spec, context);
        var found = FilePattern.Find(spec.Files!, context.BaseFolder, path => PartReader.IsData(path) && Path.GetFullPath(path) != labels);
        var onlyTables = found.All(file => PartReader.IsTable(file.Path));
        DataFile[] chosen = [.. found.Where(file => onlyTables || file.AskedFor || !PartReader.IsTable(file.Path)).Where(file => spec.Includes(file.Captures.GetValueOrDefault("subject")))];
        return chosen.Length > 0 ? chosen : throw new InputException(Names.Unknown("subject", spec.Subjects![0], found.Select(file => file.Captures.GetValueOrDefault("subject", "")).Distinct()));
    }

    private static string? LabelPath(DatasetSpec spec, LoadContext context) => spec.Labels is null ? null : UserPath.Resolve(spec.Labels, context.BaseFolder);
}
