using SpdBench.Exports.Tables;
using SpdBench.Storage.Queries;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Dashboard.Components.Pages.Sweep;

/// <summary>Ours beside the paper's for one data set and metric, with the reason for each verdict below.</summary>
public sealed partial class ComparisonTable
{
    private const int MaxNotes = 40;

    private double _reach;

    [Parameter]
    [EditorRequired]
    public string SweepId { get; set; } = "";

    [Parameter]
    [EditorRequired]
    public ResultTable Table { get; set; } = null!;

    [Parameter]
    [EditorRequired]
    public Paging Paging { get; set; } = new();

    [Parameter]
    public Ranking? Ranking { get; set; }

    // Every bar has one scale, on which the margin stays visible however far a row misses it.
    protected override void OnParametersSet() => _reach = Table.Rows.Select(row => row.Margin is not { } margin ? 0
        : Math.Clamp(
            1.1 * Math.Max(Math.Abs(row.Interval?.Low ?? row.Difference ?? 0), Math.Abs(row.Interval?.High ?? 0)),
            1.5 * margin,
            6 * margin)).Max();
}
