using SpdBench.Datasets.Arrays;
using SpdBench.Datasets.Catalogue;
using SpdBench.Datasets.Events;
using SpdBench.Datasets.Labels;
using SpdBench.Datasets.Samples;
using SpdBench.Datasets.Signals;
using SpdBench.Datasets.Sleep;
using SpdBench.Datasets.Tables;
using SpdBench.Datasets.Validation;
using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets;

/// <summary>An entry of a sweep's <c>datasets</c>: where samples come from, and what is done to them first.</summary>
public sealed record DatasetSpec : IValidated
{
    [Parameter(
        "Paths, folders, BIDS folders or globs, read in name order. "
        + "{label}, {split}, {subject}, {session} and {recording} capture parts of the path.")]
    public IReadOnlyList<string>? Files { get; init; }

    [Parameter("Instead of files: an entry of the catalogue, or a data set that has been uploaded.")]
    public string? Source { get; init; }

    [Parameter("The sizes and seed of a generated source.")]
    public GeneratorOptions? Generator { get; init; }

    [Parameter("Whether labels are classes or measurements.")]
    public TaskKind Task { get; init; }

    [Parameter("What to do with a sample that is not finite, symmetric and positive definite.")]
    public OnInvalid OnInvalid { get; init; }

    [Parameter("Read these subjects only.")]
    public IReadOnlyList<string>? Subjects { get; init; }

    [Parameter("Of files with BIDS names, read these only, as in {task: rest, run: [1, 2], datatype: eeg}.")]
    public IReadOnlyDictionary<string, IReadOnlyList<string>>? Bids { get; init; }

    [Parameter("A table or array of labels, subjects, sessions or splits; or a pattern that finds one for each recording.")]
    public string? Labels { get; init; }

    [Parameter("Joins the rows of 'labels' to the samples in order, whatever columns it has.")]
    public RowOrder? Join { get; init; }

    [Parameter("Sessions or recordings that follow one another in each file, by their numbers of samples.")]
    public PositionGroups? ByPosition { get; init; }

    [Parameter("The names of a table's columns, where they are not the usual ones.")]
    public ColumnNames? Columns { get; init; }

    [Parameter("The names of the variables in a MAT or .npz file, where they are not X, y, subject, session and split.")]
    public VariableNames? Variables { get; init; }

    [Parameter("What a sample is, where its shape does not tell.")]
    public SampleKind? Kind { get; init; }

    [Parameter("The order of an array's axes, as in [channels, times, samples].")]
    public IReadOnlyList<Axis>? Axes { get; init; }

    [Parameter("How a table's row holds a matrix, where the values do not tell.")]
    public TriangleOrder? Triangle { get; init; }

    [Parameter("What a connectome holds, if its diagonal is not ones. It is turned into correlations with a diagonal of ones.")]
    public ConnectomeValues? Connectome { get; init; }

    [Parameter("Turns each file's complex radar signal into the covariance of its windows.")]
    public RadarWindows? Radar { get; init; }

    [Parameter("In Hz, for tables and arrays, which do not say.", Positive = true, Max = 1e6)]
    public double? SamplingRate { get; init; }

    [Parameter(
        "The time of the first value of an array's epochs, in seconds from the event; 0 unless given.", Min = -1e6, Max = 1e6)]
    public double? Tmin { get; init; }

    [Parameter("The channels to keep, in this order. Otherwise all that hold signals.")]
    public IReadOnlyList<string>? Channels { get; init; }

    [Parameter("Channels to leave out.")]
    public IReadOnlyList<string>? Bads { get; init; }

    [Parameter("'average', or the channels whose mean is subtracted.")]
    public IReadOnlyList<string>? Reference { get; init; }

    [Parameter("A new sampling rate, in Hz.", Positive = true, Max = 1e6)]
    public double? Resample { get; init; }

    [Parameter("[low, high] in Hz, either of which may be null; or a list of such bands, which are stacked as channels.")]
    public FilterBank? Filter { get; init; }

    [Parameter("Frequencies to remove, in Hz.", Min = 1)]
    public IReadOnlyList<double>? Notch { get; init; }

    [Parameter("Removes independent components from each recording.")]
    public IcaOptions? Ica { get; init; }

    [Parameter("Each annotation's text or event code to cut epochs at, with its label.")]
    public IReadOnlyDictionary<string, string>? Events { get; init; }

    [Parameter("The events of some files, where one code means different things in different runs.")]
    public IReadOnlyList<FileEvents>? EventsByFile { get; init; }

    [Parameter("Where events are taken from. Otherwise the first of these, in order, that holds any of 'events'.")]
    public EventOrigin? EventsFrom { get; init; }

    [Parameter("The channel or column that holds event codes.")]
    public string? EventChannel { get; init; }

    [Parameter("The column of a BIDS events.tsv that names the events. Otherwise trial_type, then value.")]
    public string? EventColumn { get; init; }

    [Parameter("Which steps of a trigger channel are events, where its pulses do not tell.")]
    public EventSteps? EventSteps { get; init; }

    [Parameter("The bits of a trigger channel that hold the code: 255 keeps the lowest eight.", Min = 1)]
    public int? EventMask { get; init; }

    [Parameter("The seconds from one epoch to the next: through a recording, or with 'events' through each event.", Min = 0.001)]
    public double? Every { get; init; }

    [Parameter("Instead of a window: each epoch lasts as long as its event.")]
    public bool WholeEvents { get; init; }

    [Parameter("[start, end] of an epoch in seconds from its event, both included.", Min = -1e6, Max = 1e6)]
    public IReadOnlyList<double>? Window { get; init; }

    [Parameter("[start, end] in seconds, either of which may be null: each channel's mean there is subtracted from the epoch.")]
    public Bounds? Baseline { get; init; }

    [Parameter("Makes each recording, with its hypnogram, into scored sleep epochs.")]
    public SleepOptions? Sleep { get; init; }

    /// <summary>
    /// Whether a seeded generator draws the samples. Loading them then opens no path or URL, and is bounded in size.
    /// </summary>
    public bool IsGenerated => Source is not null && DatasetCatalogue.Find(Source) is { Generated: true };

    /// <summary>Whether <see cref="Source"/> is not in the catalogue, and so can only name data that a server holds.</summary>
    public bool IsUploaded => Source is not null && DatasetCatalogue.Find(Source) is null;

    /// <summary>Whether the samples are for a trained model, and so need no labels.</summary>
    internal bool IsUnlabelled { get; init; }

    /// <summary>Whether <see cref="SamplingRate"/> is that of other files, and yields to what these say themselves.</summary>
    internal bool RateIsInherited { get; init; }

    internal bool HasEvents => Events is not null || EventsByFile is not null;

    /// <summary>The keys that differ from their defaults.</summary>
    internal IEnumerable<string> GivenKeys
    {
        get
        {
            var defaults = ParameterSet.ToJson(new DatasetSpec());
            return ParameterSet.ToJson(this)
                .Where(entry => !System.Text.Json.Nodes.JsonNode.DeepEquals(entry.Value, defaults[entry.Key]))
                .Select(entry => entry.Key);
        }
    }

    public void Validate()
    {
        if (Files is { Count: > 0 } == Source is not null)
        {
            throw new InputException("a data set needs either 'files' or 'source', and not both.");
        }

        if (IsUploaded && GivenKeys.FirstOrDefault(key => key != "source") is { } stray)
        {
            throw new InputException(
                $"{DatasetCatalogue.Unknown(Source!)} If it is an uploaded data set, it is used as it was stored, and takes no '{stray}'.");
        }

        if (IsGenerated)
        {
            RefuseAllBut(["source", "generator", "task"], "a generated source, whose sizes go under 'generator'");
        }
        else if (Generator is not null)
        {
            throw new InputException("'generator' belongs with a generated source, such as synthetic/spd.");
        }

        if (Window is not null && !(Window is [var start, var end] && start < end))
        {
            throw new InputException("'window' must be [start, end] in seconds, with the start before the end.");
        }

        ValidateEvents();
        if (Labels is null && Join is not null)
        {
            throw new InputException("'join' says how the table under 'labels' is joined, and there is none.");
        }

        if (Channels is [] || Subjects is [] || Reference is [] || Events is { Count: 0 })
        {
            throw new InputException(
                "'channels', 'subjects', 'reference' and 'events' cannot be empty. Leave the key out instead.");
        }
    }

    /// <summary>Refuses a key that would otherwise be passed over in silence.</summary>
    internal void RefuseAllBut(IReadOnlyCollection<string> keys, string what)
    {
        if (GivenKeys.FirstOrDefault(key => !keys.Contains(key)) is { } stray)
        {
            throw new InputException($"'{stray}' does not apply to {what}.");
        }
    }

    internal bool Includes(string? subject) =>
        Subjects is null || subject is null
        || Subjects.Any(wanted => RowFinder.SubjectKey(wanted) == RowFinder.SubjectKey(subject));

    private void ValidateEvents()
    {
        if (Every is not null && Window is null)
        {
            throw new InputException("'every' needs a 'window'.");
        }

        if (WholeEvents && (!HasEvents || Window is not null || Baseline is not null))
        {
            throw new InputException("'whole_events' needs 'events', and takes the place of 'window' and 'baseline'.");
        }

        if (EventsByFile is [])
        {
            throw new InputException("'events_by_file' cannot be empty. Leave the key out instead.");
        }

        var origins = new[]
        {
            EventsFrom,
            EventChannel is null ? null : EventOrigin.Channel,
            EventColumn is null ? null : EventOrigin.EventsTsv,
        };
        if (origins.OfType<EventOrigin>().Distinct().Count() > 1)
        {
            throw new InputException(
                "'events_from', 'event_channel' and 'event_column' name different sources of events. Keep one.");
        }
    }
}
