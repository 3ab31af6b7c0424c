using SpdBench.Dashboard.Components.Shared;
using SpdBench.Service;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Metrics;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Dashboard.Components.Pages.Paper;

/// <summary>A paper's figures by data set, each with the latest result for it.</summary>
public sealed partial class PublishedTable
{
    [Parameter]
    [EditorRequired]
    public PaperTable Table { get; set; } = null!;

    [Parameter]
    [EditorRequired]
    public Paging Paging { get; set; } = new();

    /// <summary>Null for the preview of a table that is not yet stored.</summary>
    [Parameter]
    public Reproductions? Results { get; set; }

    [Parameter]
    public IReadOnlyList<RecipeData> Data { get; set; } = [];

    /// <summary>The place in the table of the figure whose details are open.</summary>
    [Parameter]
    public string? Open { get; set; }

    [Parameter]
    public EventCallback<PaperCell> Reproduce { get; set; }

    [Inject]
    private NavigationManager Navigation { get; set; } = null!;

    private static string Where(PaperCell cell) => cell.Evidence switch
    {
        Evidence.Authors => "the authors' own",
        Evidence.Transcribed => "a transcription",
        _ => "not stated",
    };

    private static string Steps(MethodRecipe? method) => method is null
        ? "no recipe"
        : string.Join(", ", method.Pipeline.Select(step => step.Name))
            + (method.Tune is null ? "" : "; tuned")
            + (method.Assumed is null ? "" : "; partly assumed");

    private static string? AsPublished(Reproduction? result, PaperScoring scoring) => result?.Row switch
    {
        { AsPublished: { } score } row => ScoreMetric.Format(row.Metric, score.Mean, score.Std),
        { } row when scoring.IsClean && scoring.Printed == row.Metric => "the same",
        _ => null,
    };

    /// <summary>Goes before the sweep's name.</summary>
    private static string Circumstances(ReportRow row) =>
        $"{(row.Pooled ? "pooled; " : "")}{(row.Saw is { } saw ? $"saw {saw.Text}; " : "")}in";

    private string Conditions(List<PaperCell> cells)
    {
        var dataset = Table.Datasets.FirstOrDefault(dataset => dataset.Name == cells[0].Dataset);
        var protocol = dataset?.Protocol ?? Table.RecipeOf(cells[0].Dataset)?.Protocol;
        IEnumerable<string?> known =
        [
            dataset?.Samples is { } samples ? Words.Count(samples, "sample") : null,
            dataset?.Classes is { } classes ? $"{classes} classes" : null,
            protocol is null ? null : $"protocol {Words.Protocol(protocol)}",
            .. dataset?.Budget?.Select(setting => $"{setting.Key} {setting.Value}") ?? [],
            .. cells.Select(CellDetails.SpreadOf).Distinct().Take(4),
        ];
        return string.Join(" · ", known.OfType<string>());
    }
}
