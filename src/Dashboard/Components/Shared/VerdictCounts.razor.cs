using SpdBench.Sweeps.Reports;

namespace SpdBench.Dashboard.Components.Shared;

public sealed partial class VerdictCounts
{
    [Parameter]
    [EditorRequired]
    public IEnumerable<KeyValuePair<Verdict, int>> Counts { get; set; } = [];
}
