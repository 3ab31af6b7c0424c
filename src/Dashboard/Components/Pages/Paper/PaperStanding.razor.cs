using SpdBench.Dashboard.Components.Shared;
using SpdBench.Sweeps.Papers;
using SpdBench.Sweeps.Reports;

namespace SpdBench.Dashboard.Components.Pages.Paper;

/// <summary>How much of a paper holds, as a sentence and a bar over all its figures.</summary>
public sealed partial class PaperStanding
{
    [Parameter]
    [EditorRequired]
    public PaperTable Table { get; set; } = null!;

    [Parameter]
    [EditorRequired]
    public Reproductions Results { get; set; } = null!;

    private int Untried => Math.Max(0, Table.Cells.Count - Results.Counted.Count());

    private string Headline => Results.Counted.Any()
        ? $"{Results.Counted.Count(verdict => verdict == Verdict.Reproduced):N0} of {Words.Count(Table.Cells.Count, "figure")} reproduced."
        : $"{Words.Count(Table.Cells.Count, "figure")}, not yet run.";
}
