using SpdBench.Inputs;
using SpdBench.Inputs.Parameters;

namespace SpdBench.Datasets.Events;

/// <summary>Where a recording's events may be, in the order in which they are looked for.</summary>
public enum EventOrigin
{
    /// <summary>BIDS's <c>events.tsv</c>.</summary>
    EventsTsv,

    /// <summary>MNE's <c>-eve.fif</c>.</summary>
    EveFif,

    /// <summary>The annotations, markers or event table of the recording itself.</summary>
    Annotations,

    /// <summary>A trigger channel, or a table's column.</summary>
    Channel,
}

/// <summary>Which steps of a trigger channel start an event.</summary>
public enum EventSteps
{
    /// <summary>Those to a greater code, as in MNE's <c>find_events</c>.</summary>
    Rises,

    /// <summary>Those to any other code but 0.</summary>
    Changes,
}

/// <summary>An entry of <c>events_by_file</c>.</summary>
public sealed class FileEvents : IValidated
{
    [Parameter("Patterns for the ends of the paths that these events are for, such as '*R04.edf'.")]
    public required IReadOnlyList<string> Files { get; init; }

    [Parameter("Each annotation's text or event code in those files, with its label.")]
    public required IReadOnlyDictionary<string, string> Events { get; init; }

    public void Validate()
    {
        if (Files.Count == 0 || Events.Count == 0)
        {
            throw new InputException("each entry of 'events_by_file' needs 'files' and 'events', and neither can be empty.");
        }
    }
}
