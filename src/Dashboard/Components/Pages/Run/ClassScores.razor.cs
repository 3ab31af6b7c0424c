using SpdBench.Sweeps.Metrics;

namespace SpdBench.Dashboard.Components.Pages.Run;

public sealed partial class ClassScores
{
    [Parameter]
    public ConfusionMatrix? Matrix { get; set; }
}
