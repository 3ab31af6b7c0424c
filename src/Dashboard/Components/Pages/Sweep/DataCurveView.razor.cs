using SpdBench.Exports.Tables;
using SpdBench.Storage.Queries;

namespace SpdBench.Dashboard.Components.Pages.Sweep;

/// <summary>Every method's score at each amount of training data.</summary>
public sealed partial class DataCurveView
{
    [Parameter]
    [EditorRequired]
    public CurveTable Table { get; set; } = null!;

    [Parameter]
    [EditorRequired]
    public Paging Paging { get; set; } = new();
}
