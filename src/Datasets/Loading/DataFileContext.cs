namespace SpdBench.Datasets.Loading;

/// <summary>One file of a data set, with what its reader needs.</summary>
/// <param name="Name">The path as warnings give it.</param>
/// <param name="Labelled">Whether its path or the label table gives its samples their label.</param>
internal sealed record DataFileContext(string Path, string Name, bool Labelled, DatasetSpec Spec, WarningList Warnings, CancellationToken Cancellation)
{
    /// <summary>Whether the reader has already made annotations of <c>event_channel</c>, as a table's does, since its markers may be words.</summary>
    public bool EventsAreAnnotations { get; init; }
}
