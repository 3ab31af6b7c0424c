using SpdBench.Sweeps.Reports;

namespace SpdBench.Dashboard.Components.Shared;

public sealed partial class VerdictCounts
{
    [Parameter]
    [EditorRequired]
    public IEnumerable<VerdictCount> Counts { get; set; } = [];
}
