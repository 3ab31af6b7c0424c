using System.Text.Json.Nodes;
using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Files;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Loading;

internal enum FileFamily
{
    Arrays,
    Tables,
    Recordings,
}

/// <summary>How a model's training files became samples. It is part of the model's file.</summary>
/// <param name="Keys">The data set's, less those that only find its files and labels.</param>
internal sealed record Preparation(FileFamily Files, JsonObject Keys)
{
    /// <summary>The keys that say nothing of other files.</summary>
    public static readonly string[] OwnKeys =
        ["files", "source", "generator", "task", "subjects", "bids", "labels", "join", "by_position", "events_by_file"];

    /// <summary>Null for uploaded data, which are used as they were stored.</summary>
    public static Preparation? Of(DatasetSpec spec, LoadContext context)
    {
        if (spec.IsUploaded)
        {
            return null;
        }

        var files = DatasetCatalogue.Find(spec.Source ?? "") switch
        {
            GeneratedEntry => [],
            PublishedEntry entry => entry.KeptFiles(context),
            _ => InputFiles.Find(spec, context, new ReadingLog()).Data.Select(file => file.Path),
        };
        var completed = WithAllEvents(LocalCopy.Completed(spec));
        var all = ParameterSet.ToJson(completed);
        var keys = completed.GivenKeys.Except(OwnKeys).Select(key => KeyValuePair.Create(key, all[key]?.DeepClone()));
        var preparation = new Preparation(FamilyOf([.. files]), new(keys));
        (preparation.Keys["sleep"] as JsonObject)?.Remove("hypnograms");
        return preparation;
    }

    public static FileFamily FamilyOf(IReadOnlyList<string> paths) =>
        paths.Any(FileKinds.IsRecording) ? FileFamily.Recordings
        : paths.Any(FileKinds.IsTable) && !paths.Any(FileKinds.IsArray) ? FileFamily.Tables
        : FileFamily.Arrays;

    /// <summary>In new files, events only say where the epochs are.</summary>
    private static DatasetSpec WithAllEvents(DatasetSpec spec) => spec.EventsByFile is not { } entries ? spec : spec with
    {
        Events = entries.SelectMany(entry => entry.Events).Concat(spec.Events ?? new Dictionary<string, string>())
            .DistinctBy(entry => entry.Key)
            .ToDictionary(),
    };
}
