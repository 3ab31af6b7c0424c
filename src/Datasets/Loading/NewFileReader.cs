using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Validation;
using SpdBench.Inputs;
using SpdBench.Inputs.Documents;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Loading;

/// <summary>Reads files that need no labels, with the keys of a model's training data.</summary>
internal static class NewFileReader
{
    private const string OptionsName = "the options";

    private static readonly string[] LayoutKeys = ["variables", "columns", "kind", "axes", "triangle", "radar"];
    private static readonly string[] TimingKeys = ["sampling_rate", "tmin"];
    private static readonly string[] FilteringKeys = ["filter", "notch", "resample", "ica"];

    private static readonly string[] CuttingKeys =
        ["events", "events_from", "event_channel", "event_column", "event_steps", "event_mask", "every", "whole_events"];

    /// <param name="trained">Null if it is not known how the training data were made.</param>
    /// <param name="kind">That of the model's samples.</param>
    /// <returns>With the samples, whether anything has said when their epochs start.</returns>
    public static (Dataset Data, bool StartIsKnown) Read(
        NewFiles files, Preparation? trained, DataKind kind, CancellationToken cancellation)
    {
        var context = new LoadContext();
        var found = InputFiles.Find(new DatasetSpec { Files = files.Paths }, context, new ReadingLog());
        var family = Preparation.FamilyOf([.. found.Data.Select(file => file.Path)]);
        var options = files.Options is { } text ? Yaml.Parse(text, OptionsName).AsMap(OptionsName) : MapNode.Empty;
        options.Allow("option", [.. ParameterSet.Keys(typeof(DatasetSpec)).Except(Preparation.OwnKeys), "subjects", "bids"]);

        var keys = InheritedKeys(trained, files.Stage, family).With(options);
        keys = new MapNode([.. keys.Entries.Where(entry => !entry.Value.IsNull)]);
        var spec = ParameterSet.Bind<DatasetSpec>(
            keys.With("files", new ListNode([.. files.Paths.Select(path => new ScalarNode(path, quoted: true))])),
            "data set");

        // A sample that is dropped from an array would shift every answer after it.
        var mayDrop = options["on_invalid"] is not null || (family == FileFamily.Recordings && files.Stage == DataStage.Raw);
        spec = spec with
        {
            IsUnlabelled = true,
            RateIsInherited = options["sampling_rate"] is null,
            Kind = spec.Kind ?? KindOf(kind, spec, family),
            OnInvalid = spec.OnInvalid == OnInvalid.Drop && !mayDrop ? OnInvalid.Error : spec.OnInvalid,
        };
        var data = FileLoader.Load(spec, context, cancellation);
        var named = data with
        {
            Samples = WithNames(data.Samples, files),
            Warnings = [.. data.Warnings, .. Doubts(trained, files.Stage, family)],
        };
        return (named, family == FileFamily.Recordings || spec.Tmin is not null);
    }

    private static MapNode InheritedKeys(Preparation? trained, DataStage stage, FileFamily family)
    {
        if (trained is null || stage == DataStage.Prepared)
        {
            return MapNode.Empty;
        }

        var keys = Node.FromJson(trained.Keys).AsMap("the model's keys");
        var isAlike = stage == DataStage.Raw && family == trained.Files;
        keys = isAlike ? keys : keys.Without(LayoutKeys);
        keys = stage == DataStage.Cut ? keys.Without(CuttingKeys) : keys;
        return family == FileFamily.Recordings ? keys.Without(TimingKeys) : keys;
    }

    /// <summary>With no labels to count, the shape of an array may not tell what a sample is.</summary>
    private static SampleKind? KindOf(DataKind kind, DatasetSpec spec, FileFamily family) => kind switch
    {
        DataKind.Signals or DataKind.UnequalSignals => SampleKind.Signals,
        DataKind.Vectors => SampleKind.Vectors,
        DataKind.Matrices when spec.Triangle is not null && family == FileFamily.Arrays => SampleKind.Vectors,
        _ => null,
    };

    private static SampleSet WithNames(SampleSet samples, NewFiles files)
    {
        string[]? Column(string what, string? name) =>
            name is null ? null : [.. Enumerable.Repeat(Names.Checked(what, name), samples.Count)];
        return samples.WithLabels(samples.Labels with
        {
            Subjects = Column("the subject", files.Subject) ?? samples.Labels.Subjects,
            Sessions = Column("the session", files.Session) ?? samples.Labels.Sessions,
        });
    }

    private static IEnumerable<string> Doubts(Preparation? trained, DataStage stage, FileFamily family)
    {
        if (trained is null && stage != DataStage.Prepared)
        {
            yield return "the model does not know how its training data were preprocessed, so nothing was done to "
                + "these. If they are prepared in the same way, say so with the stage 'prepared'.";
        }

        var filters = trained is not null && stage != DataStage.Prepared && FilteringKeys.Any(trained.Keys.ContainsKey);
        var wasContinuous = trained is not null && CuttingKeys.Any(trained.Keys.ContainsKey);
        if (filters && wasContinuous && (stage == DataStage.Cut || family != trained!.Files))
        {
            yield return "the training recordings were filtered whole. Epochs that are cut already are filtered one by "
                + "one, which differs at their ends. If they are filtered already, use the stage 'prepared'.";
        }
    }
}
