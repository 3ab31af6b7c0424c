using SpdBench.Sweeps.Comparisons;

namespace SpdBench.Dashboard.Components.Pages.Compare;

public sealed partial class SignificanceMatrix
{
    [Parameter]
    [EditorRequired]
    public Contest Contest { get; set; } = null!;

    [Parameter]
    public (int, int)? Shown { get; set; }

    /// <summary>The address that shows a pair.</summary>
    [Parameter]
    [EditorRequired]
    public Func<int, int, string> Link { get; set; } = null!;
}
