using SpdBench.Datasets.Recordings;

namespace SpdBench.Datasets.Events;

/// <summary>One list of a recording's events.</summary>
/// <param name="Origin">Null for a list that no key can choose.</param>
internal sealed record EventSource(EventOrigin? Origin, string Name, IReadOnlyList<Annotation> Events)
{
    /// <summary>Codes that were hard to judge, each with the tally that it adds to if the sweep uses that code.</summary>
    public IReadOnlyList<(string Code, string Tally)> Doubts { get; init; } = [];

    /// <summary>What else the user could choose here, for the message when an event is not found.</summary>
    public string? Hint { get; init; }
}
