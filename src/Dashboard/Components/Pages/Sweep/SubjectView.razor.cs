using SpdBench.Exports.Plots;
using SpdBench.Exports.Tables;
using SpdBench.Storage.Queries;

namespace SpdBench.Dashboard.Components.Pages.Sweep;

/// <summary>Every method's score on every subject, as a table and a plot.</summary>
public sealed partial class SubjectView
{
    /// <summary>The table of more methods needs the page's whole width.</summary>
    private const int MaxBeside = 3;

    [Parameter]
    [EditorRequired]
    public string SweepId { get; set; } = "";

    /// <summary>Null where the scores are not means over subjects.</summary>
    [Parameter]
    public SubjectTable? Table { get; set; }

    [Parameter]
    public bool IsPooled { get; set; }

    [Parameter]
    public Plot? Plot { get; set; }

    [Parameter]
    public Paging Paging { get; set; } = new();
}
