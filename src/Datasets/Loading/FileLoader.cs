using SpdBench.Datasets.Bids;
using SpdBench.Datasets.Binary;
using SpdBench.Datasets.Events;
using SpdBench.Datasets.Files;
using SpdBench.Datasets.Labels;
using SpdBench.Datasets.Recordings;
using SpdBench.Datasets.Sleep;
using SpdBench.Inputs;

namespace SpdBench.Datasets.Loading;

/// <summary>Loads the data set that <c>files</c> names.</summary>
internal static class FileLoader
{
    public static Dataset Load(DatasetSpec spec, LoadContext context, CancellationToken cancellation)
    {
        var log = new ReadingLog();
        var inputs = InputFiles.Find(spec, context, log);
        var labels = LabelFiles.Join(inputs, spec, log);
        var events = new EventRules(spec, inputs.Data, log.Warnings);
        var sidecars = spec.Sleep is null ? Sidecars.Of(inputs.Data, context, log.Warnings) : [];
        DataFileContext ContextOf(DataFile file)
        {
            var labelled = spec.IsUnlabelled
                || file.Captures.ContainsKey("label")
                || labels.GetValueOrDefault(file.Path) is { HasLabels: true };
            var own = sidecars.GetValueOrDefault(file.Path);
            return new(file, labelled, spec, cancellation) { Events = events.MapOf(file), Sidecars = own };
        }

        var builder = new DatasetBuilder(spec, labels, log);
        var progress = new ProgressLines(context);
        foreach (var (file, part) in Read(inputs.Data, ContextOf, spec, context))
        {
            cancellation.ThrowIfCancellationRequested();
            log.Add(file.Findings);
            events.Add(file);
            FileErrors.Reading(file.Path, () => builder.Add(file, part));
            progress.Report($"reading file {log.Files:N0} of {inputs.Data.Count:N0}: {file.Name}");
        }

        try
        {
            // New files need not have every class, or the channels that were bad in the old ones.
            if (spec.IsUnlabelled && builder.Origins.Count > 0)
            {
                return new Dataset(builder.Build()) { Warnings = log.Warnings.ToArray(), Origins = builder.Origins };
            }

            events.Finish();
            log.CheckBads(spec.Bads ?? []);
            var samples = builder.Build();
            return new Dataset(samples) { Warnings = log.Warnings.ToArray(), Description = Description.Of(samples, log) };
        }
        catch (InputException error) when (log.Warnings.ToArray() is [_, ..] warnings)
        {
            // What was dropped or guessed on the way is often the cause.
            throw new InputException(string.Join("\nwarning: ", warnings.Prepend(error.Problem)), error.Place, error);
        }
    }

    /// <summary>Every file that loading could open.</summary>
    public static IEnumerable<string> FilesRead(DatasetSpec spec, LoadContext context)
    {
        var inputs = InputFiles.Find(spec, context, new ReadingLog());
        string[] files = [.. inputs.Data.Concat(NightReader.Hypnograms(spec, context)).Select(file => file.Path)];
        return
        [
            .. files,
            .. RecordingFile.Companions(files),
            .. Sidecars.Paths(inputs.Data, context),
            .. inputs.Labels.Concat(inputs.PassedOver).Select(file => file.Path),
        ];
    }

    /// <summary>
    /// Nights are read one at a time, as their epochs are asked for, so that only minutes of one are in memory.
    /// </summary>
    private static IEnumerable<(DataFileContext File, Part Part)> Read(
        IReadOnlyList<DataFile> files, Func<DataFile, DataFileContext> contextOf, DatasetSpec spec, LoadContext context)
    {
        (DataFileContext, Part) With(DataFile file, Func<DataFileContext, Part> read) => FileErrors.Reading(file.Path, () =>
        {
            var own = contextOf(file);
            own.Cancellation.ThrowIfCancellationRequested();
            return (own, read(own));
        });

        if (spec.Sleep is not null)
        {
            var nights = new NightReader(spec, context);
            return files.Select(file => With(file, nights.Read));
        }

        var reader = new PartReader(spec);
        return ReadAhead.Map(files, file => RecordingFile.Bytes(file.Path), file => With(file, reader.Read));
    }
}
