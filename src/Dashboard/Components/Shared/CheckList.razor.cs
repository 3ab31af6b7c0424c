using SpdBench.Sweeps;

namespace SpdBench.Dashboard.Components.Shared;

/// <summary>Whatever should make a reader doubt the scores on a page.</summary>
public sealed partial class CheckList
{
    private const int MaxShown = 8;

    [Parameter]
    [EditorRequired]
    public IEnumerable<Check> Checks { get; set; } = [];
}
