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

    private int Tried => Results.Counted.Count();

    private int Untried => Math.Max(0, Table.Cells.Count - Tried);

    private int Reproduced => Results.Counted.Count(verdict => verdict == Verdict.Reproduced);

    private int Compared => Results.Counted.Count(verdict => verdict != Verdict.NotComparable);

    private string Doubts => Results.DoubtfullyReproduced is > 0 and var count ? $" ({count:N0} with caveats)" : "";

    private string Headline => Tried > 0
        ? $"{Compared:N0} of {Words.Count(Table.Cells.Count, "figure")} run, {Reproduced:N0} reproduced{Doubts}"
        : $"{Words.Count(Table.Cells.Count, "figure")}, not yet run";
}
