using SpdBench.Dashboard.Components.Shared;
using SpdBench.Storage.Files;
using SpdBench.Sweeps.Plans;

namespace SpdBench.Dashboard.Components.Pages.Data;

/// <summary>A data set's shape, classes and warnings.</summary>
public sealed partial class DatasetFacts
{
    private const int MaxBars = 150;
    private const int MaxLabels = 6;

    [Parameter]
    [EditorRequired]
    public DatasetRecord Dataset { get; set; } = null!;

    /// <summary>How many are named.</summary>
    [Parameter]
    public int MaxChannels { get; set; } = 128;

    private DatasetSummary Summary => Dataset.Summary;

    private (string, string?)[] Description =>
    [
        ("Samples", $"{Summary.Samples:N0} {Summary.Kind.Replace('_', ' ')} of {string.Join(" × ", Summary.Dims)}"),
        ("Classes", Summary.Classes.Count == 0
            ? "none: regression"
            : $"{Summary.Classes.Count}, of {string.Join(" to ", new[] { Summary.Classes.Values.Min(), Summary.Classes.Values.Max() }.Distinct())} samples each"),
        ("Subjects", Summary.Subjects > 0 ? $"{Summary.Subjects}" : null),
        ("Sampling rate", Summary.SamplingRate is { } rate ? $"{rate:0.##} Hz" : null),
        ("Channels", Channels(Summary.Channels ?? [])),
        (
            "Condition number",
            Summary.Conditioning is { } range ? $"median {range.Median:G3}, from {range.Min:G3} to {range.Max:G3}" : null),
        ("Duplicates", Summary.Duplicates > 0 ? Words.Count(Summary.Duplicates, "sample") : null),
        ("Hash", Dataset.Hash[..16]),
    ];

    private string Channels(IReadOnlyList<string> names) => string.Join(", ", names.Take(MaxChannels))
        + (names.Count > MaxChannels ? $" and {names.Count - MaxChannels:N0} more" : "");
}
