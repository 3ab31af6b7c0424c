using SpdBench.Datasets.Bids;
using SpdBench.Datasets.Events;
using SpdBench.Datasets.Files;

namespace SpdBench.Datasets.Loading;

/// <summary>One file of a data set, with what its reader needs. One thread uses it at a time.</summary>
/// <param name="Labelled">Whether its path or a label table gives its samples their label.</param>
internal sealed record DataFileContext(DataFile File, bool Labelled, DatasetSpec Spec, CancellationToken Cancellation)
{
    public string Path => File.Path;

    /// <summary>The path as warnings give it.</summary>
    public string Name => File.Name;

    public EventMap? Events { get; init; }

    public Sidecars? Sidecars { get; init; }

    public FileFindings Findings { get; } = new();

    public WarningList Warnings => Findings.Warnings;
}
