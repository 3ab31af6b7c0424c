using SpdBench.Dashboard.Components.Shared;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Papers;

namespace SpdBench.Dashboard.Components.Pages.Paper;

/// <summary>A paper's figures by data set, each with what sweeps found for it.</summary>
public sealed partial class PublishedTable
{
    private const int MaxResults = 3;

    [Parameter]
    [EditorRequired]
    public PaperTable Table { get; set; } = null!;

    [Parameter]
    [EditorRequired]
    public Paging Paging { get; set; } = new();

    [Parameter]
    public Reproductions? Results { get; set; }

    private string Conditions(IGrouping<string, PaperCell> cells)
    {
        var dataset = Table.Datasets.FirstOrDefault(dataset => dataset.Name == cells.Key);
        IEnumerable<string?> known =
        [
            dataset?.Samples is { } samples ? Words.Count(samples, "sample") : null,
            dataset?.Classes is { } classes ? $"{classes} classes" : null,
            dataset?.Protocol is { } protocol ? string.Join(", ", protocol.Where(key => key.Value is not null).Select(
                key => $"{(key.Key == "kind" ? "protocol" : key.Key)} {Words.Of(key.Value)}")) : null,
            .. dataset?.Budget?.Select(setting => $"{setting.Key} {setting.Value}") ?? [],
            .. cells.Select(cell => cell.N is { } n ? $"± over {n} {Words.Of(cell.SpreadOver)}" : "n not given")
                .Distinct()
                .Take(4),
            cells.Any(cell => cell.Evidence == Evidence.Transcribed) ? "figures from a transcription, not from the paper itself" : null,
        ];
        return string.Join(" · ", known.OfType<string>());
    }
}
